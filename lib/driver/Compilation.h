// From a source to compiled code, with the reports that the user asked for.
#pragma once

#include "lib/codegen/Compiler.h"
#include "lib/frontend/Language.h"

#include <chrono>

namespace stacc::driver {

/// What the flags that both tools have ask for.
struct Settings {
  /// Null to go by the file's extension.
  const frontend::Language *language = nullptr;
  unsigned optimization = 2;
  bool debugInfo = false;
  bool time = false;
  bool remarks = false;

  [[nodiscard]] const frontend::Language &languageOf(const SourceInput &input) const {
    return language ? *language : frontend::languageOfPath(input.path);
  }
};

/// A FILE on the command line, where `-` is standard input.
SourceInput inputNamed(const std::string &path);

/// One program's way through the compiler. Messages go to standard error.
class Compilation {
public:
  explicit Compilation(const Settings &settings) : settings(settings) {}

  /// False if the program has errors.
  bool parse(const SourceInput &input, std::vector<std::string> arguments = {});
  /// Adds what the settings ask for to `options`.
  codegen::Compiled compile(codegen::Options options);

  /// Under `--time`, prints how long the phase since the last call took.
  void endPhase(std::string_view name);
  /// Ends the last phase, and prints the total.
  void endLastPhase(std::string_view name);

  [[nodiscard]] const ast::Program &program() const { return tree; }
  [[nodiscard]] ast::BlockId main() const { return mainBlock; }

private:
  using Clock = std::chrono::steady_clock;

  void printTime(std::string_view name, Clock::time_point since) const;

  Settings settings;
  ast::Program tree;
  ast::BlockId mainBlock = 0;
  Clock::time_point start = Clock::now();
  Clock::time_point phaseStart = start;
};

} // namespace stacc::driver
