#include "tools/common/CommandLine.h"

#include "lib/driver/Process.h"

#include <cctype>
#include <sstream>

namespace stacc::tools {
namespace {

class HelpFormatter : public CLI::Formatter {
public:
  explicit HelpFormatter(std::string synopsis) : synopsis(std::move(synopsis)) { column_width(22); }

  std::string make_usage(const CLI::App *, std::string) const override { return '\n' + synopsis; }

private:
  std::string synopsis;
};

/// A lone `-` is standard input, and `-1` is a number.
bool looksLikeOption(const std::string &word) {
  return word.size() > 1 && word[0] == '-' && !std::isdigit(static_cast<unsigned char>(word[1]));
}

/// CLI11 counts operands and names their C++ types: `-O: 1 required UINT missing`.
std::string describeMismatch(const std::string &message) {
  const std::string option = message.substr(0, message.find(':'));
  if (message.ends_with(" missing"))
    return option + ": a value must follow it";
  if (message.starts_with(option + ": At Most"))
    return option + ": it may be given only once";
  return message;
}

std::vector<std::string> languageNames() {
  std::vector<std::string> names;
  for (const frontend::Language &language : frontend::languages())
    names.emplace_back(language.name);
  return names;
}

std::string optimizationNames() {
  std::string names = "all";
  for (const ir::OptimizationFacts &optimization : ir::allOptimizations)
    names.append(", ").append(optimization.name);
  return names;
}

} // namespace

CommandLine::CommandLine(const std::string &name, std::string description, std::string synopsis)
    : App(std::move(description), name) {
  formatter(std::make_shared<HelpFormatter>(std::move(synopsis)));
  allow_extras();
  option_defaults()->take_last();
  set_help_flag("-h,--help", "Print this help");
  set_version_flag("--version", name + " " STACC_VERSION, "Print the version");
}

void CommandLine::addCompilerFlags(driver::Settings &settings) {
  add_option("-O", settings.optimization, "Optimise: -O0, -O1, -O2 (the default) or -O3")
      ->option_text("LEVEL")
      ->check(CLI::IsMember({"0", "1", "2", "3"}));
  add_flag("-g", settings.debugInfo, "Describe the code to debuggers");
  add_option_function<std::string>(
      "--lang", [&](const std::string &name) { settings.language = frontend::findLanguage(name); },
      "Override the file's extension: " + CLI::detail::join(languageNames(), ", "))
      ->option_text("NAME")
      ->check(CLI::IsMember(languageNames()));
  add_option_function<std::vector<std::string>>(
      "--disable",
      [&](const std::vector<std::string> &names) {
        for (const std::string &name : names)
          if (!settings.switches.disable(name))
            throw CLI::ValidationError("--disable",
                                       "`" + name + "` is none of: " + optimizationNames());
      },
      "Switch off these optimisations, or `all`")
      ->option_text("NAME,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->take_all();
  add_flag("--time", settings.time, "Print how long each phase takes");
  add_flag("--remarks", settings.remarks, "Say where the code is slower than it could be, and why");
}

std::vector<std::string> CommandLine::parseOrExit(int argc, char **argv) {
  try {
    parse(argc, argv);
  } catch (const CLI::Success &request) {
    std::ostringstream text;
    const int status = exit(request, text, text);
    driver::printOutput(text.view());
    driver::endProcess(status);
  } catch (const CLI::ArgumentMismatch &error) {
    failUsage(describeMismatch(error.what()));
  } catch (const CLI::ParseError &error) {
    failUsage(error.what());
  }

  std::vector<std::string> operands = remaining();
  for (auto word = operands.begin(); word != operands.end(); ++word) {
    if (*word == "--") {
      operands.erase(word);
      break;
    }
    if (looksLikeOption(*word))
      failUsage("unknown option `" + *word + '`');
    if (get_prefix_command())
      break;
  }
  return operands;
}

void CommandLine::failUsage(std::string_view message) const {
  driver::reportError(message);
  driver::printError("Run `" + get_name() + " --help` for usage.\n");
  driver::endProcess(driver::usageStatus);
}

} // namespace stacc::tools
