#include "lib/driver/Check.h"

#include "lib/driver/LargeStack.h"
#include "lib/driver/Process.h"
#include "lib/sema/Checker.h"

#include <fmt/core.h>

namespace stacc::driver {
namespace {

constexpr size_t errorLimit = 200;

struct Report {
  std::string effects;
  bool hasErrors = false;
};

void checkOne(const SourceInput &input, std::string_view prefix, const Settings &settings,
              Report &report) {
  ast::Program program;
  Diagnostics diagnostics(program.sources, errorLimit);
  const frontend::ParseResult parsed = settings.languageOf(input)
                                           .makeFrontend(program, {})
                                           ->parse(input, frontend::Mode::Check, diagnostics);
  if (parsed)
    for (const sema::WordEffect &word : sema::check(program, parsed.block, diagnostics))
      if (word.span.isValid() && program.sources.file(word.span.file).path == input.path)
        report.effects +=
            fmt::format("{}{} {}\n", prefix, program.names[word.name].spelling, word.effect);
  report.hasErrors |= diagnostics.errorCount() > 0;
  diagnostics.print();
}

} // namespace

int check(const std::vector<SourceInput> &inputs, bool listEffects, const Settings &settings) {
  Report report;
  onLargeStack([&] {
    for (const SourceInput &input : inputs)
      checkOne(input, inputs.size() > 1 ? input.path + ": " : "", settings, report);
  });
  if (listEffects)
    printOutput(report.effects);
  return report.hasErrors ? failureStatus : 0;
}

} // namespace stacc::driver
