#include "lib/driver/Check.h"
#include "lib/driver/Format.h"
#include "lib/driver/LargeStack.h"
#include "lib/driver/Process.h"
#include "lib/driver/Run.h"
#include "lib/driver/Test.h"
#include "lib/lsp/Server.h"
#include "lib/repl/Repl.h"
#include "tools/common/CommandLine.h"

using namespace stacc;

namespace {

constexpr const char *synopsis =
    R"(Usage: stacc [OPTIONS] FILE [ARG...]     run a file, or with - standard input
       stacc [OPTIONS] -e CODE [ARG...]  run the code
       stacc [OPTIONS]                   start the REPL
       stacc [OPTIONS] -i FILE [ARG...]  run the file, then start the REPL
       stacc [OPTIONS] --test FILE...    run the tests that the files declare
       stacc --check FILE...             look for faults, and run nothing
       stacc --format [--check] FILE...  lay files out in the one style
       stacc --lsp                       serve an editor, over standard input and output
)";

constexpr const char *footer = R"(Everything after FILE belongs to the program.
The status is 1 after an error in the program, and 2 for wrong usage.

Examples:
  stacc hello.stacc
  stacc -e '10 iota [ dup * ] map sum .'
  stacc --time --remarks sieve.stacc 1000000)";

int runTool(int argc, char **argv) {
  driver::Settings settings;
  std::optional<std::string> code;

  tools::CommandLine line("stacc", "Compiles a Stacc program and runs it.", synopsis);
  line.prefix_command()->footer(footer);
  line.add_option_function<std::string>(
          "-e", [&](const std::string &text) { code = text; }, "Run this code instead of a file")
      ->option_text("CODE")
      ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  bool interactive = false;
  line.add_flag("-i", interactive, "Start the REPL after the program, with its stack and names");
  line.add_flag("--trace", settings.trace, "Print each word as it runs, with the stack after it");
  line.add_flag_callback(
      "--no-cache", [&] { settings.usesCache = false; }, "Neither read nor write compiled code");
  bool test = false;
  line.add_flag("--test", test, "Run the tests in each FILE, and count those that fail");
  bool check = false;
  bool effects = false;
  line.add_flag("--check", check, "Report faults in each FILE, and run nothing");
  line.add_flag("--effects", effects, "As --check, and list the effect of each word");
  bool format = false;
  line.add_flag("--format", format,
                "Lay each FILE out in the one style; with --check, only report");
  bool serve = false;
  line.add_flag("--lsp", serve, "Speak the Language Server Protocol on standard input and output");
  // Some editors add this flag of their own accord.
  line.add_flag("--stdio")->needs("--lsp")->group("");
  line.addCompilerFlags(settings);
  std::vector<std::string> operands = line.parseOrExit(argc, argv);

  if (serve) {
    if (code || !operands.empty() || interactive || settings.trace || test || check || effects ||
        format)
      line.failUsage("--lsp takes no program, and excludes the other modes");
    int status = 0;
    driver::onLargeStack([&] { status = lsp::serve(STACC_VERSION); });
    return status;
  }

  if (test || check || effects || format) {
    // No program will take arguments, so options may also follow the files.
    line.prefix_command(false);
    operands = line.parseOrExit(argc, argv);
    if (test && (interactive || check || effects || format))
      line.failUsage("--test excludes -i, --check, --effects and --format");
    if (!test && (interactive || settings.trace))
      line.failUsage(std::string(format ? "formatting" : "a check") +
                     " runs nothing, so it excludes -i and --trace");
    if (format && effects)
      line.failUsage("--format excludes --effects");
    std::vector<SourceInput> inputs;
    if (code)
      inputs.push_back(SourceInput::text("<command line>", *code));
    for (const std::string &operand : operands)
      inputs.push_back(driver::inputNamed(operand));
    if (inputs.empty())
      line.failUsage(test ? "no file to test" : format ? "no file to format" : "no file to check");
    if (test)
      return driver::test(inputs, settings);
    return format ? driver::formatInputs(inputs, check, settings)
                  : driver::check(inputs, effects, settings);
  }

  std::optional<SourceInput> program;
  if (code) {
    program = SourceInput::text("<command line>", *code);
  } else if (!operands.empty()) {
    program = driver::inputNamed(operands[0]);
    operands.erase(operands.begin());
  }
  if (interactive || !program)
    return repl::run(program, std::move(operands), settings);
  return driver::run(*program, std::move(operands), settings);
}

} // namespace

int main(int argc, char **argv) {
  driver::startProcess("stacc");
  driver::endProcess(runTool(argc, argv));
}
