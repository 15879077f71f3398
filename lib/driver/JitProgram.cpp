#include "lib/driver/JitProgram.h"

#include "lib/driver/LargeStack.h"
#include "lib/driver/Process.h"
#include "runtime/host/Host.h"

#include <fmt/core.h>

#include <filesystem>
#include <sys/resource.h>

namespace stacc::driver {
namespace {

codegen::Options optionsFor(std::optional<codegen::Session> session) {
  codegen::Options options;
  options.cpu = "native";
  options.isHostNear = jit::isMemoryNear();
  options.session = session;
  return options;
}

/// Under a cap, what the compiler took while the program ran would be missing from its heap.
bool isMemoryCapped() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      return true;
  return false;
}

[[noreturn]] void failWhileRunning(std::string_view message) {
  rt::flushOutput();
  endProcess(reportError(message));
}

std::string loadFailure(const std::string &reason) {
  return "cannot load the compiled code: " + reason;
}

} // namespace

JitProgram::JitProgram(const ast::Program &program, ast::BlockId main, const Settings &settings,
                       std::optional<codegen::Session> session)
    : request(program, main, optionsFor(session), settings), reporter(settings),
      isTiered((settings.optimization == 1 || settings.optimization == 2) &&
               !Request::wantsTally() && !isMemoryCapped()) {}

std::optional<std::string> JitProgram::describeSettings() const {
  if (request.wantsRemarks || Request::wantsTally())
    return std::nullopt;
  const codegen::Options &options = request.options;
  // Debug information names the working folder.
  std::error_code ignored;
  return fmt::format("{} {} {} {} {} {} {} {}", options.optimization, options.switches.key(),
                     options.verify, options.isHostNear, isTiered,
                     jit::Pace::fromEnvironment().forcedAt, options.debugInfo,
                     options.debugInfo ? std::filesystem::current_path(ignored).string() : "");
}

jit::Code JitProgram::compile(PhaseTimer &timer) {
  jit::Code code;
  codegen::Compiled compiled;
  if (isTiered) {
    request.carryOut(timer, [&](const codegen::Options &options) {
      compiled = translation.emplace(program(), request.main, options).data();
    });
    code.plan = translation->plan();
    code.fingerprint = translation->fingerprint();
  } else {
    compiled = request.compileWhole(timer);
    code.pieces.push_back({codegen::Tier::Optimized, {}, std::move(compiled.output)});
  }
  code.image = std::move(compiled.image);
  code.constantCount = compiled.constantCount;
  boundNames = std::move(compiled.boundNames);
  return code;
}

bool JitProgram::load(jit::Code code, PhaseTimer &timer, rt::Value *names) {
  fingerprint = code.fingerprint;
  loaded.emplace(std::move(code), static_cast<jit::CodeSource &>(*this), names,
                 program().names.size(), request.options.debugInfo);
  const auto endPhase = [&](std::string_view name) { timer.endPhase(name); };
  // Few inputs at the prompt run for long, and the optimiser is quick to start there.
  if (const auto fault = loaded->load(endPhase, /*guessesAtOnce=*/!request.options.session)) {
    reportError(loadFailure(*fault));
    return false;
  }
  timer.endPhase("link");
  return true;
}

void JitProgram::withCompiler(const std::function<void()> &work) {
  onLargeStack([&] {
    if (!translation &&
        translation.emplace(program(), request.main, request.options).fingerprint() !=
            fingerprint) {
      onMismatch();
      failWhileRunning("internal error: the program does not compile as it did for the cache");
    }
    work();
  });
}

void JitProgram::report(const jit::Piece &piece, Duration taken) {
  const PointId first = piece.points.front();
  reporter.report(fmt::format("while running: {} {}{}",
                              piece.tier == codegen::Tier::Quick ? "generate" : "optimise",
                              translation->plan().points[first].isLoop() ? "a loop in " : "",
                              translation->nameOf(first)),
                  taken);
}

void JitProgram::failToLink(const std::string &reason) { failWhileRunning(loadFailure(reason)); }

} // namespace stacc::driver
