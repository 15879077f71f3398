// The program, the names and the stack that carry over from one input to the next.
#pragma once

#include "lib/driver/Compilation.h"
#include "runtime/host/Host.h"

namespace stacc::repl {

class KeptCode;
class Snapshot;
struct Step;

/// What became of an input.
enum class Reply : uint8_t {
  Ran,
  /// A command that runs no code was carried out.
  Answered,
  /// It goes on in the next line.
  Incomplete,
  /// These two leave the stack as it was.
  Failed,
  Interrupted,
  Quit,
  /// The code called `exit`.
  Exited,
};

/// There is one in a process, made after `rt::initialize`. Errors go to standard error.
class Session {
public:
  using Duration = std::chrono::duration<double, std::milli>;

  /// The settings must name a language.
  Session(const driver::Settings &settings, std::vector<std::string> arguments, bool onTerminal);
  ~Session();

  Reply evaluate(const SourceInput &input, frontend::Mode mode);
  /// Lends the parsed input to `inspect`, which may add to the program, and keeps nothing of it.
  Reply examine(const SourceInput &input, frontend::Mode mode,
                const std::function<Reply(ast::Program &, ast::BlockId)> &inspect);
  /// After an Incomplete reply: whether the input is sure to be so still, with this line added.
  bool staysIncomplete(std::string_view line);
  void toggleTracing();
  /// Ends the session, and gives the exit status.
  int finish(int status);

  [[nodiscard]] const frontend::Language &language() const { return *settings.language; }
  [[nodiscard]] const ast::Program &program() const { return tree; }
  /// By NameId; it may be shorter than the program's names.
  [[nodiscard]] std::span<const rt::Value> names() const { return values; }
  /// The bound names that the next input could mention. Of two with one spelling, the first counts.
  [[nodiscard]] std::vector<frontend::VisibleName> boundNames() const;
  /// What the next input would find under that spelling.
  [[nodiscard]] std::optional<rt::Value> lookUp(std::string_view spelling) const;
  /// How long the last input's code ran.
  [[nodiscard]] Duration runTime() const { return lastRunTime; }

private:
  frontend::ParseResult parse(const SourceInput &input, frontend::Mode mode);
  Reply replyWithoutCode(frontend::ParseResult::Status status);
  Reply compileAndRun(ast::BlockId main, driver::PhaseTimer &timer);
  rt::Outcome runStep(const Step &step, Snapshot &snapshot, driver::PhaseTimer &timer);
  /// Ends a line that the output has left open, so that the prompt starts on its own.
  void endLine() const;
  /// Drops all that the last input added to the program.
  void discardInput();

  driver::Settings settings;
  bool onTerminal;
  ast::Program tree;
  std::unique_ptr<frontend::Frontend> frontend;
  ast::Program::Mark inputStart;
  std::string stillOpen;
  std::vector<rt::Value> values;
  std::unique_ptr<KeptCode> kept;
  Duration lastRunTime{};
};

} // namespace stacc::repl
