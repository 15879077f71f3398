// Walks one block with types in place of values, to find its summary and its faults.
//
// A named word is taken by its summary. Code that is handed to a built-in word is walked where it
// runs. Whatever cannot be followed makes the walker forget what it knew, so that it reports only
// what is certain. Walker.cpp has nodes and calls, PlainWords.cpp the types of built-in words, and
// Combinators.cpp the words that run code.
#pragma once

#include "lib/sema/Bindings.h"
#include "lib/sema/Flow.h"
#include "lib/support/Diagnostics.h"

#include <functional>
#include <set>
#include <unordered_map>

namespace stacc::sema {

struct Finding {
  rt::Severity severity;
  SourceSpan span;
  std::string message;
  std::vector<Note> notes;
  /// How many branches and loops it is inside.
  unsigned conditions;
};

struct Analysis {
  struct Call {
    ast::BlockId block;
    bool isInTry;
    auto operator<=>(const Call &) const = default;
  };

  Summary summary;
  std::vector<Finding> findings;
  std::set<Call> calls;
  bool triesUnknownCode = false;
  std::set<ast::NameId> variablesRead;
  std::set<ast::NameId> variablesWidened;
  /// In nodes walked.
  size_t work = 0;
};

using Summaries = std::unordered_map<ast::BlockId, Summary>;

class Walker {
public:
  /// `base` is what the block finds on the stack.
  Walker(const ast::Program &program, Bindings &bindings, const Summaries &summaries,
         Stack::Base base)
      : program(program), bindings(bindings), summaries(summaries), flow(base) {}

  /// After `allowance` nodes, it no longer follows code into other blocks.
  Analysis analyze(ast::BlockId id, size_t allowance);

private:
  using Operands = std::vector<ValueId>;
  using Action = std::function<void()>;

  /// The word that is running.
  struct Site {
    SourceSpan span;
    std::string_view name;
    /// False inside the code that a front end gave the word at `span`.
    bool isWritten = false;
    /// The conditions around the word at `span`.
    unsigned conditions = 0;
  };

  void walk(ast::BlockId id);
  void step(const ast::Node &node);
  void enter(ast::BlockId id, const Action &action);
  void pushBlock(ast::BlockId id);
  void pushInteger(int64_t value, bool isProbe = false);
  void collectList(ast::BlockId id);
  ValueId local(ast::LocalId id);
  /// Runs the action on an empty stack, and gives that stack.
  Stack apart(const Action &action);

  void runName(ast::NameId id, const ast::Builtin *builtin, const ast::Node *node);
  void runDefinition(ast::BlockId id);
  bool meetsInputs(const Summary &summary, ast::BlockId id);
  void applySummary(const Summary &summary);
  void runCode(ValueId code);
  void runBlock(ast::BlockId id, const Operands &captures);
  void runUnknownCode();
  void leave();

  void runBuiltin(const ast::Builtin &word, const ast::Node *node);
  void shuffle(const ast::Builtin &word, const Operands &operands);
  void bind(const Operands &operands, const ast::Node *node);
  bool checkOperands(const ast::Builtin &word, const Operands &operands);
  bool checkAlike(const Operands &operands);
  bool checkItemOperands(const ast::Builtin &word, const Operands &operands);
  void pushResults(const ast::Builtin &word, const Operands &operands, bool areSound);
  [[nodiscard]] Shape resultShape(const ast::Builtin &word, const Operands &operands,
                                  Shape declared) const;
  [[nodiscard]] std::optional<int64_t> fold(const ast::Builtin &word,
                                            const Operands &operands) const;
  void checkDrop(const ast::Node &previous);

  /// False if the word runs no code.
  bool runCombinator(const ast::Builtin &word, const Operands &operands);
  void branch(ValueId flag, std::optional<ValueId> ifTrue, std::optional<ValueId> ifFalse);
  void warnOfUnequalBranches(const Outcome (&outcomes)[2],
                             const std::optional<ValueId> (&branches)[2]);
  void loop(bool isProbed, const Action &round);
  void countedLoop(const Operands &operands);
  void whileLoop(ValueId test, ValueId body);
  void traverse(ast::Lowering lowering, const Operands &operands);
  void runForOneValue(ValueId code, size_t handed);
  void attempt(ValueId body, ValueId handler);
  [[nodiscard]] std::optional<bool> truthOf(ValueId flag) const;

  /// Pops the running word's operands, made up if they are missing.
  Operands take(size_t count);
  bool checkDepth(size_t count, const std::vector<Note> &notes = {});
  bool expect(ValueId id, TypeSet wanted, const std::vector<Note> &notes = {});
  void fail(std::string message, const std::vector<Note> &notes = {});
  void warn(std::string message, const std::vector<Note> &notes);
  /// Of the findings from `first` on, keeps the errors that lie inside no further condition.
  void keepUnconditionalErrors(size_t first, unsigned level);
  [[nodiscard]] std::string wordName() const;

  const ast::Program &program;
  Bindings &bindings;
  const Summaries &summaries;
  Flow flow;
  Analysis result;
  size_t maxWork = 0;

  Time now;
  Site site;
  std::unordered_map<ast::LocalId, ValueId> locals;
  /// The blocks that are being walked, the innermost last.
  std::vector<ast::BlockId> active;
  unsigned conditions = 0;
  unsigned openTries = 0;
  unsigned openLists = 0;
  /// While above zero, a certain failure ends its path but is no fault of the program.
  unsigned excuses = 0;
  bool mayLeave = false;
  bool hasEffects = false;
  bool callsUnknownCode = false;
  /// The value that the last node gave, if it did nothing else.
  std::optional<ValueId> justComputed;
};

} // namespace stacc::sema
