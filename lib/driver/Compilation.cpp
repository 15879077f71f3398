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

bool isRequested(const char *variable) {
  const char *value = std::getenv(variable);
  return value && std::string_view(value) == "1";
}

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

codegen::Compiled compile(const ast::Program &program, ast::BlockId main, codegen::Options options,
                          const Settings &settings, PhaseTimer &timer) {
  options.optimization = settings.optimization;
  options.debugInfo = settings.debugInfo;
  options.verify = isRequested("STACC_VERIFY_IR");
  options.switches = settings.switches;
  if (settings.time)
    options.phaseEnded = [&](std::string_view name) { timer.endPhase(name); };
  // A word is compiled once for each use and each set of types, but is remarked on only once.
  std::set<std::pair<SourceSpan, std::string>> remarks;
  if (settings.remarks)
    options.remark = [&](SourceSpan span, std::string_view text) { remarks.emplace(span, text); };

  codegen::Compiled compiled;
  onLargeStack([&] {
    if (settings.trace)
      compiled = codegen::compile(ast::withTracing(program), main, options);
    else if (settings.debugInfo && settings.optimization == 0)
      compiled = codegen::compile(withLineStops(program), main, options);
    else
      compiled = codegen::compile(program, main, options);
  });
  for (const auto &[span, message] : remarks)
    printRemark(program.sources, span, message);
  if (isRequested("STACC_REPORT_OPTIMIZATIONS"))
    std::fputs(("stacc: optimizations: " + compiled.fired.describe() + '\n').c_str(), stderr);
  return compiled;
}

void PhaseTimer::endPhase(std::string_view name) {
  printTime(name, phaseStart);
  phaseStart = Clock::now();
}

void PhaseTimer::endLastPhase(std::string_view name) {
  endPhase(name);
  printTime("total", start);
}

void PhaseTimer::printTime(std::string_view name, Clock::time_point since) const {
  if (!isOn)
    return;
  const std::chrono::duration<double, std::milli> elapsed = Clock::now() - since;
  printError(fmt::format("{:10.2f} ms  {}\n", elapsed.count(), name));
}

} // namespace stacc::driver
