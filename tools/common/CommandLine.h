// The flags that both tools have.
#pragma once

#include "lib/driver/Compilation.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace stacc::tools {

/// A tool's options. Its operands are left in `remaining()` exactly as they were given, because
/// CLI11 would read one such as `[a,b]` as a list.
class CommandLine : public CLI::App {
public:
  CommandLine(const std::string &name, std::string description, std::string synopsis);

  void addCompilerFlags(driver::Settings &settings);

  /// Gives the operands. Ends the process after `--help`, `--version` or wrong usage.
  std::vector<std::string> parseOrExit(int argc, char **argv);
  [[noreturn]] void failUsage(std::string_view message) const;
};

} // namespace stacc::tools
