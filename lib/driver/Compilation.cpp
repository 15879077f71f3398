#include "lib/driver/Compilation.h"

#include "lib/ast/Trace.h"
#include "lib/driver/LargeStack.h"
#include "lib/driver/LineStops.h"
#include "lib/driver/Process.h"
#include "runtime/host/Diagnostic.h"

#include <fmt/core.h>

#include <cstdlib>
#include <set>

namespace stacc::driver {
namespace {

void printRemark(const SourceManager &sources, SourceSpan span, std::string_view message) {
  rt::Diagnostic diagnostic;
  diagnostic.severity = rt::Severity::Remark;
  diagnostic.message = message;
  if (span.isValid()) {
    const SourceFile &file = sources.file(span.file);
    diagnostic.path = file.path;
    diagnostic.text = file.text;
    diagnostic.firstLine = file.firstLine;
    diagnostic.offset = span.offset;
    diagnostic.length = span.length;
  }
  rt::report(diagnostic);
}

} // namespace

SourceInput inputNamed(const std::string &path) {
  return path == "-" ? SourceInput::standardInput() : SourceInput::file(path);
}

bool Compilation::parse(const SourceInput &input,
                        std::optional<std::vector<std::string>> arguments) {
  frontend::Options options;
  options.arguments = std::move(arguments);
  Diagnostics diagnostics(tree.sources);
  frontend::ParseResult result;
  onLargeStack([&] {
    result = settings.languageOf(input)
                 .makeFrontend(tree, options)
                 ->parse(input, frontend::Mode::File, diagnostics);
  });
  diagnostics.print();
  mainBlock = result.block;
  endPhase("parse");
  return static_cast<bool>(result);
}

bool isRequested(const char *variable) {
  const char *value = std::getenv(variable);
  return value && std::string_view(value) == "1";
}

Request::Request(const ast::Program &program, ast::BlockId main, codegen::Options given,
                 const Settings &settings)
    : main(main), options(std::move(given)), wantsRemarks(settings.remarks), original(program) {
  options.optimization = settings.optimization;
  options.debugInfo = settings.debugInfo;
  options.verify = isRequested("STACC_VERIFY_IR");
  options.switches = settings.switches;
  if (settings.trace)
    rewritten = ast::withTracing(program);
  else if (settings.debugInfo && settings.optimization == 0)
    rewritten = withLineStops(program);
}

void Request::carryOut(PhaseTimer &timer,
                       const std::function<void(const codegen::Options &)> &compile) {
  codegen::Options reporting = options;
  reporting.phaseEnded = [&](std::string_view name) { timer.endPhase(name); };
  // A word is compiled once for each use and each set of types, but is remarked on only once.
  std::set<std::pair<SourceSpan, std::string>> remarks;
  if (wantsRemarks)
    reporting.remark = [&](SourceSpan span, std::string_view text) { remarks.emplace(span, text); };
  onLargeStack([&] { compile(reporting); });
  for (const auto &[span, message] : remarks)
    printRemark(original.sources, span, message);
}

codegen::Compiled Request::compileWhole(PhaseTimer &timer) {
  codegen::Compiled compiled;
  carryOut(timer, [&](const codegen::Options &reporting) {
    compiled = codegen::compile(program(), main, reporting);
  });
  if (wantsTally())
    printError("stacc: optimizations: " + compiled.fired.describe() + '\n');
  return compiled;
}

void PhaseTimer::endPhase(std::string_view name) {
  report(name, Clock::now() - phaseStart);
  phaseStart = Clock::now();
}

void PhaseTimer::report(std::string_view name,
                        std::chrono::duration<double, std::milli> taken) const {
  if (isOn)
    printError(fmt::format("{:10.2f} ms  {}\n", taken.count(), name));
}

} // namespace stacc::driver
