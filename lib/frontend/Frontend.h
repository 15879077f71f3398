// What every language's front end does: it turns sources into blocks of one program.
#pragma once

#include "lib/ast/Program.h"
#include "lib/support/Diagnostics.h"
#include "lib/support/SourceLoader.h"

#include <optional>
#include <string>
#include <vector>

namespace stacc::frontend {

/// How deep brackets, and their like in other languages, may nest.
inline constexpr size_t maxNesting = 1000;

struct Options {
  /// More inputs may follow, and each sees what the earlier ones defined.
  bool interactive = false;
  /// The program's arguments, for a language that reads them as source, if they are known yet.
  std::optional<std::vector<std::string>> arguments;
};

enum class Mode : uint8_t {
  /// A whole program, or a file that the REPL loads.
  File,
  /// What was typed at the prompt. It may be incomplete, and mention words that are still to come.
  Prompt,
  /// As File, but a tree that can be checked is Ready even if it has errors. It must not be run.
  Check,
  /// As Check, but for text that is being typed: a front end that can guesses how to mend it.
  Edit,
};

constexpr bool isOnlyChecked(Mode mode) { return mode == Mode::Check || mode == Mode::Edit; }

struct ParseResult {
  enum class Status : uint8_t {
    Ready,
    Failed,
    /// Only at the prompt, with nothing reported: parse it again with the next line added.
    Incomplete,
    /// Only at the prompt: commands of the language's own.
    Quit,
    ToggleTrace,
  };

  Status status = Status::Failed;
  /// The block to run, if the status is Ready.
  ast::BlockId block = 0;
  /// If it is Incomplete, perhaps a short text that leaves the same things open, such as `[ { "`.
  /// It stands in for the lines so far, so that a long input is not parsed again for each.
  std::string stillOpen = {};

  explicit operator bool() const { return status == Status::Ready; }
};

struct VisibleName {
  std::string spelling;
  ast::NameId id;
};

class Frontend {
public:
  explicit Frontend(ast::Program &program) : program(program) {}
  Frontend(const Frontend &) = delete;
  Frontend &operator=(const Frontend &) = delete;
  virtual ~Frontend() = default;

  /// Adds the input to the program. Unless the result is Ready, it leaves no trace.
  ParseResult parse(const SourceInput &input, Mode mode, Diagnostics &diagnostics);

  /// Says that the last input, which was Ready, did not run to its end: later inputs will not see
  /// its locals and imports. Its blocks and names stay, for the values that refer to them.
  void retractInput();
  /// As `retractInput`, and drops all that the input added to the program. No value may refer to
  /// its blocks and names any more, and none of those names may be bound.
  void discardInput();

  /// The names that the next input could mention, bound or not. Of two with the same spelling, the
  /// earlier hides the later while it is bound.
  [[nodiscard]] virtual std::vector<VisibleName> visibleNames() const { return {}; }

protected:
  /// Parses a source of the program. Captures are computed afterwards, for every new block.
  virtual ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) = 0;
  /// Takes back what the last `parseSource` did to the front end's own state. If `erasing`, the
  /// program is about to be rolled back to `inputStart`. It may be called again for the same input.
  virtual void undoInput(bool erasing) = 0;

  ast::Program &program;
  /// The program as it was before the last input.
  ast::Program::Mark inputStart;

private:
  bool canUndo = false;
};

} // namespace stacc::frontend
