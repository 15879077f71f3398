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
  bool trace = false;
  bool usesCache = true;
  ir::Switches switches;

  [[nodiscard]] const frontend::Language &languageOf(const SourceInput &input) const {
    return language ? *language : frontend::languageOfPath(input.path);
  }
};

/// A FILE on the command line, where `-` is standard input.
SourceInput inputNamed(const std::string &path);

/// Under `--time`, prints how long each phase takes.
class PhaseTimer {
public:
  explicit PhaseTimer(const Settings &settings) : isOn(settings.time) {}

  /// The phase began at the last call.
  void endPhase(std::string_view name);
  /// For work beside the phases.
  void report(std::string_view name, std::chrono::duration<double, std::milli> taken) const;
  void reportTotal() const { report("total", Clock::now() - start); }

private:
  using Clock = std::chrono::steady_clock;

  bool isOn;
  Clock::time_point start = Clock::now();
  Clock::time_point phaseStart = start;
};

/// Whether that environment variable is 1.
bool isRequested(const char *variable);

/// The compiler's input, once the settings have had their say.
class Request {
public:
  /// Adds what the settings ask for to `options`.
  Request(const ast::Program &program, ast::BlockId main, codegen::Options given,
          const Settings &settings);

  /// Calls `compile` on a large stack, with options that time its phases, and prints its remarks.
  void carryOut(PhaseTimer &timer, const std::function<void(const codegen::Options &)> &compile);
  codegen::Compiled compileWhole(PhaseTimer &timer);

  /// Rewritten, if it is to be traced or stepped through.
  [[nodiscard]] const ast::Program &program() const { return rewritten ? *rewritten : original; }
  /// Whether something is to be printed that only a compilation of the whole program can tell.
  [[nodiscard]] static bool wantsTally() { return isRequested("STACC_REPORT_OPTIMIZATIONS"); }

  const ast::BlockId main;
  codegen::Options options;
  const bool wantsRemarks;

private:
  const ast::Program &original;
  std::optional<ast::Program> rewritten;
};

/// One program's way through the compiler. Messages go to standard error.
class Compilation : public PhaseTimer {
public:
  explicit Compilation(const Settings &settings) : PhaseTimer(settings), settings(settings) {}

  /// False if the program has errors.
  bool parse(const SourceInput &input, std::optional<std::vector<std::string>> arguments = {});
  codegen::Compiled compile(codegen::Options options) {
    return Request(tree, mainBlock, std::move(options), settings).compileWhole(*this);
  }

  [[nodiscard]] const ast::Program &program() const { return tree; }
  [[nodiscard]] ast::BlockId main() const { return mainBlock; }

private:
  Settings settings;
  ast::Program tree;
  ast::BlockId mainBlock = 0;
};

} // namespace stacc::driver
