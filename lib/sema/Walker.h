// Walks one block with types in place of values, to find its summary and its faults.
//
// A named word is taken by its summary. Code that is handed to a built-in word is walked where it
// runs. Whatever cannot be followed makes the walker forget what it knew, so that it reports only
// what is certain. Its methods are grouped by the files that hold them.
#pragma once

#include "lib/sema/Bindings.h"
#include "lib/sema/Flow.h"
#include "lib/sema/Records.h"
#include "lib/sema/StackRecorder.h"
#include "lib/support/Diagnostics.h"

#include <functional>
#include <set>
#include <unordered_map>

namespace stacc::sema {

struct Finding {
  enum class Kind : uint8_t {
    Error,
    /// A warning that paths leave stacks of different depths.
    Uneven,
    /// Any other warning.
    Trap,
  };

  Kind kind;
  SourceSpan span;
  std::string message;
  std::vector<Note> notes;
  /// How many branches and loops it is inside.
  unsigned conditions = 0;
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
  std::vector<StackLog::Entry> stacks;
  /// In nodes walked.
  size_t work = 0;
};

using Summaries = std::unordered_map<ast::BlockId, Summary>;
/// Those that fix their counts.
using DeclaredEffects = std::unordered_map<ast::BlockId, DeclaredEffect>;

/// What all the walks of one program share.
struct ProgramFacts {
  const ast::Program &program;
  Bindings &bindings;
  const Records &records;
  const Summaries &summaries;
  const DeclaredEffects &declaredEffects;
  /// The source whose stacks are wanted, if any.
  uint32_t loggedFile;
};

class Walker : ProgramFacts {
public:
  /// `base` is what the block finds on the stack.
  Walker(const ProgramFacts &facts, Stack::Base base) : ProgramFacts(facts), flow(base) {}

  /// After `allowance` nodes, it no longer follows code into other blocks.
  Analysis analyze(ast::BlockId id, size_t allowance);

private:
  using Operands = std::vector<ValueId>;
  using Action = std::function<void()>;

  /// Bounds the walker's own recursion.
  static constexpr size_t maxActiveBlocks = 250;

  /// The word that is running.
  struct Site {
    SourceSpan span;
    std::string_view name;
    /// False inside the code that a front end gave the word at `span`.
    bool isWritten = false;
    /// The conditions around the word at `span`.
    unsigned conditions = 0;
  };

  /// What lies round the code at hand.
  struct Surroundings {
    /// Branches and loops that may not run.
    unsigned conditions = 0;
    unsigned tries = 0;
    unsigned lists = 0;
    /// Blocks that are walked here for the sake of one caller among many.
    unsigned visits = 0;
    /// A certain failure that this may rule out ends its path, but is no fault of the program.
    Probe guard = Probe::None;
    /// Something tells that the code is not reached at all.
    bool isRuledOut = false;
    bool operator==(const Surroundings &) const = default;
  };
  /// Adds to the surroundings for as long as it lives.
  class Inside {
  public:
    Inside(Surroundings &around, const Surroundings &more);
    Inside(const Inside &) = delete;
    Inside &operator=(const Inside &) = delete;
    ~Inside() { around = outer; }

  private:
    Surroundings &around;
    Surroundings outer;
  };

  // Walker.cpp: nodes, calls and errors.
  void walk(ast::BlockId id);
  void step(const ast::Node &node);
  void logStack(SourceSpan after);
  void enter(ast::BlockId id, const Action &action);
  void skipBlock(ast::BlockId id);
  void pushBlock(ast::BlockId id);
  void pushInteger(int64_t value, Probe probe = Probe::None);
  void bindLocals(const ast::Node &node);
  ValueId local(ast::LocalId id);
  /// Runs the action on an empty stack, and gives that stack.
  Stack apart(const Action &action);

  void runName(ast::NameId id, const ast::Builtin *builtin, const ast::Node *node);
  void failUnbound(ast::NameId id);
  void runDefinition(ast::BlockId id);
  bool meetsInputs(const Summary &summary, ast::BlockId id);
  void applySummary(const Summary &summary, ast::BlockId id);
  void runCode(ValueId code);
  void runBlock(ast::BlockId id, const Operands &captures);
  void runUnknownCode();
  void leave();

  /// Pops the running word's operands, made up if they are missing.
  Operands take(size_t count);
  bool checkDepth(size_t count, const std::vector<Note> &notes = {});
  bool expect(ValueId id, TypeSet wanted, const std::vector<Note> &notes = {});
  /// `excuse` is the least that a guard must tell to be ruling the fault out.
  void fail(std::string message, const std::vector<Note> &notes = {}, Probe excuse = Probe::Type);
  void warn(Finding::Kind kind, SourceSpan span, std::string message,
            const std::vector<Note> &notes);
  /// Of the findings from `first` on, keeps the errors that lie inside no further condition.
  void keepUnconditionalErrors(size_t first, unsigned level);
  [[nodiscard]] std::string wordName() const;

  // PlainWords.cpp: the built-in words that run no code.
  void runBuiltin(const ast::Builtin &word, const ast::Node *node);
  void shuffle(const ast::Builtin &word);
  void forgetLength();
  void bind(const Operands &operands, const ast::Node *node);
  bool checkOperands(const ast::Builtin &word, const Operands &operands);
  bool checkAlike(const Operands &operands, TypeSet allowed);
  void pushResults(const ast::Builtin &word, const Operands &operands, bool areSound);
  [[nodiscard]] Probe probeOf(const ast::Builtin &word, const Operands &operands) const;
  [[nodiscard]] Shape resultShape(const ast::Builtin &word, const Operands &operands,
                                  bool areSound) const;
  [[nodiscard]] std::optional<int64_t> fold(const ast::Builtin &word,
                                            const Operands &operands) const;

  // Containers.cpp: lists, records, patterns, and what is in them.
  void collectList(ast::BlockId id);
  void makeRecord(ast::RecordId type);
  void testRecord(ast::RecordId type);
  void unpack(size_t count);
  /// Of a value that is taken to be of that type.
  void pushFields(ValueId record, ast::RecordId type);
  /// Of a value whose parts are known.
  ValueId partOf(ValueId whole, size_t position);
  bool checkField(ValueId container, ValueId key);
  bool checkKey(ValueId container, ValueId key);
  bool checkItem(ValueId container, ValueId item);
  bool checkItemOperands(const ast::Builtin &word, const Operands &operands);
  /// The item that the word reads, as precisely as it is known. It must be a word that reads one.
  ValueId itemOf(const ast::Builtin &word, const Operands &operands);
  void update(const ast::Builtin &word, const Operands &operands, bool areSound);

  // Combinators.cpp: calls, loops and `try`.
  /// False if the word runs no code.
  bool runCombinator(const ast::Builtin &word, const Operands &operands, bool areSound);
  void loop(Probe guard, const Action &round);
  void countedLoop(const Operands &operands);
  ValueId runTest(ValueId test);
  void whileLoop(ValueId test, ValueId body);
  void traverse(ast::Lowering lowering, const Operands &operands);
  void runForOneValue(ValueId code, size_t handed);
  void attempt(ValueId body, ValueId handler);

  // Choices.cpp: `if`, `match`, `cond` and their like.
  using Sides = std::array<Outcome, 2>;
  /// One of the ways through a choice.
  struct Arm {
    /// When it is taken, for a message.
    std::string_view label;
    std::optional<ValueId> code;
    Stack start;
    Outcome outcome;
  };
  struct Case;
  [[nodiscard]] std::optional<bool> truthOf(ValueId flag) const;
  /// Follows both sides of a flag, the true one first, and comes back.
  Sides split(ValueId flag, const Action &ifTrue, const Action &ifFalse);
  void merge(ValueId flag, Sides sides);
  void branch(ValueId flag, std::optional<ValueId> ifTrue, std::optional<ValueId> ifFalse);
  void shortCircuit(ValueId flag, ValueId code, bool runsIfTrue);
  void match(ValueId subject, ValueId cases);
  [[nodiscard]] std::optional<std::vector<Case>> readCases(ValueId subject, ValueId cases) const;
  void cond(ValueId clauses);
  void runClauses(std::span<const ValueId> clauses, std::vector<Arm> &arms);
  void skipArms(std::span<const ValueId> arms);
  void warnOfUnequalArms(std::span<const Arm> arms, std::string_view noun);
  [[nodiscard]] Summary effectOf(const Arm &arm) const;

  // Suspicions.cpp: code that runs, but seldom as it was meant to.
  void checkDrop(const ast::Node &previous);
  bool checkSearch(const ast::Builtin &word, const Operands &operands);
  void checkMissingChoice(ast::BlockId id, ValueId firstValue);
  void checkLeftBlocks();
  void warnOfUnusedBlock(ValueId block, std::string_view hint);
  [[nodiscard]] bool isUnusedBlock(ValueId id) const;
  void noteSelfCall(ast::NameId id);
  void checkSelfCalls();

  Flow flow;
  Analysis result;
  StackRecorder recorder;
  size_t maxWork = 0;

  Time now;
  Site site;
  Surroundings around;
  std::unordered_map<ast::LocalId, ValueId> locals;
  /// The blocks that are being walked, the innermost last.
  std::vector<ast::BlockId> active;
  bool mayLeave = false;
  bool hasEffects = false;
  bool callsUnknownCode = false;
  /// The value that the last node gave, if it did nothing else.
  std::optional<ValueId> justComputed;

  /// The innermost `try` whose body is being walked.
  struct Attempt {
    Surroundings body;
    std::optional<Finding> underflow = {};
  };
  Attempt *attempting = nullptr;

  /// Where the block calls itself by the name of a built-in word.
  struct SelfCall {
    SourceSpan span;
    /// With the very inputs that it was given, and before it has done anything.
    bool changesNothing;
  };
  std::vector<SelfCall> selfCalls;
};

} // namespace stacc::sema
