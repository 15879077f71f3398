// Appends instructions to a function, folding what is known and reusing what is already computed.
//
// Where control cannot reach, every method does nothing and gives a value of no type, so code
// that lowers a word needs no case for it.
#pragma once

#include "lib/builder/program/ConstantPool.h"
#include "lib/builder/program/FieldTable.h"

#include <array>

namespace stacc::ir {

class Emitter {
public:
  Emitter(const ast::Program &program, Module &module, ConstantPool &pool, FieldTable &fields);

  const ast::Program &program;
  TypeTable &types;
  ConstantPool &pool;
  FieldTable &fields;
  static constexpr ValueId nothing{0};

  [[nodiscard]] bool allows(Optimization which) const { return module.switches.allows(which); }
  /// As Module::fires, but a rewind takes the count back.
  bool fires(Optimization which);

  [[nodiscard]] bool isReachable() const { return current != none; }
  [[nodiscard]] Type typeOf(ValueId value) const { return function[value].type; }
  [[nodiscard]] std::vector<Type> typesOf(std::span<const ValueId> values) const;
  /// The instruction that gave the value, before any narrowing. The next one emitted may move it.
  [[nodiscard]] const Instruction &makerOf(ValueId value) const {
    return function[original(value)];
  }
  [[nodiscard]] size_t size() const { return function.values.size(); }

  ValueId constant(Known known);
  ValueId integer(int64_t value) { return constant({Op::Constant, types.integer, value}); }
  ValueId floating(double value);
  ValueId flag(bool value) { return integer(value ? -1 : 0); }
  ValueId text(std::string_view value) { return constant(pool.text(value)); }
  [[nodiscard]] std::optional<Known> known(ValueId value) const;
  [[nodiscard]] std::optional<int64_t> knownInteger(ValueId value) const;
  [[nodiscard]] std::optional<bool> knownTruth(ValueId flag) const;

  /// Whether it is sure to be -1 or 0.
  [[nodiscard]] bool isFlag(ValueId value) const;

  ValueId emit(Op op, Type type, std::vector<ValueId> operands, int64_t imm = 0,
               const ast::Builtin *callee = nullptr);
  ValueId integerOp(Op op, ValueId a, ValueId b);
  ValueId compare(Comparison comparison, ValueId a, ValueId b);
  ValueId compareFloats(Comparison comparison, ValueId a, ValueId b);
  ValueId select(ValueId flag, ValueId ifTrue, ValueId ifFalse);
  ValueId toFloat(ValueId number);
  ValueId bitsOf(ValueId value);
  /// -1 for 0, and otherwise 0.
  ValueId negate(ValueId integer);

  // Narrowing.cpp
  /// `kinds` must not part the kinds of one tag.
  ValueId hasKind(ValueId value, Kinds kinds);
  /// Says that the value has one of these kinds, from here to the end of the scope.
  ValueId narrow(ValueId value, Kinds kinds);
  /// The narrowest form of the value in this scope.
  [[nodiscard]] ValueId resolve(ValueId value) const;
  [[nodiscard]] ValueId original(ValueId value) const { return function.original(value); }
  /// The declarations that the value may have, if it is a record.
  [[nodiscard]] std::vector<ast::RecordId> recordsOf(ValueId value) const;
  ValueId isRecord(ValueId value, ast::RecordId record);
  /// Says that the value is a record of one of these declarations, which are in order.
  ValueId narrowToRecords(ValueId value, std::span<const ast::RecordId> records);
  /// Says that `name` is what the word `type` gives for the value.
  void learnTypeName(ValueId name, ValueId value);
  /// Their equality as a test of the value, if one is its type's name and the other a literal.
  std::optional<ValueId> testTypeName(ValueId name, ValueId literal);

  // Containers.cpp
  /// Of a sequence of any kinds, or of a dict.
  ValueId length(ValueId container);
  void learnLength(ValueId container, ValueId length);
  /// Of a list or a record whose items are all at hand.
  std::optional<std::vector<ValueId>> knownItems(ValueId container);
  ValueId locate(ValueId container, ValueId key);
  /// The key's position, if it has been looked for. With `mayHaveMoved`, perhaps before other keys
  /// were added.
  std::optional<ValueId> located(ValueId container, ValueId key, bool mayHaveMoved = false);
  /// `type` is that of any item that can be there.
  ValueId itemAt(ValueId container, ValueId position, Type type, bool readsEveryItem = false);
  /// The operands are those of a SetItem, which gives `type`.
  ValueId setItem(std::vector<ValueId> operands, Type type, Type replaced);
  ValueId makeList(std::vector<ValueId> items);
  ValueId makeRecord(ast::RecordId record, std::vector<ValueId> values);
  ValueId makeClosure(ast::BlockId block, std::vector<ValueId> captures);
  ValueId capture(ValueId closure, size_t index, Type type);
  /// Sets the tag of a NewList and of the pushes onto it, once its items are known.
  void settleList(ValueId newList);
  /// The imm of a push onto that list until then.
  static int64_t unsettled(ValueId newList) { return -static_cast<int64_t>(newList); }

  /// Of a field of rt::State, by its offset.
  ValueId readState(size_t offset);
  void writeState(size_t offset, ValueId value);

protected:
  struct Fact {
    Op op;
    int64_t imm;
    std::array<ValueId, 3> operands = {};
    bool operator==(const Fact &) const = default;
  };

  /// What is learned while it lives holds only for the code emitted meanwhile.
  class Scope {
  public:
    explicit Scope(Emitter &emitter) : emitter(emitter), mark(emitter.learned.size()) {}
    Scope(const Scope &) = delete;
    ~Scope() { emitter.forgetSince(mark); }

  private:
    Emitter &emitter;
    size_t mark;
  };

  struct Mark {
    size_t values, basicBlocks, learned, bodySize;
    BasicBlockId current;
    Tally fired;
  };
  [[nodiscard]] Mark mark() const;
  void rewind(const Mark &mark);

  [[nodiscard]] std::optional<ValueId> recall(const Fact &fact) const;
  void learn(const Fact &fact, ValueId value);
  void learnTruth(ValueId flag, bool truth);
  /// Outside any scope: drops all but narrowings, so that few values are carried further.
  void forgetComputations();

  BasicBlockId newBasicBlock();
  ValueId addParameter(BasicBlockId block, Type type);
  void terminate(Op op, std::vector<ValueId> operands = {},
                 std::vector<BasicBlockId> successors = {}, int64_t imm = 0);

  Function function;
  BasicBlockId current = {};
  SiteId site = noSite;
  double frequency = 1;

private:
  struct FactHash {
    size_t operator()(const Fact &fact) const;
  };
  void forgetSince(size_t count);
  Type withRecords(Type type, std::vector<ast::RecordId> records);
  ValueId narrowTo(ValueId value, Type type);
  void learnComparison(const Instruction &test, bool truth);
  /// The first of the values that are computed alike from the same operands, and so are equal.
  ValueId representative(ValueId value, unsigned depth = 0);
  std::optional<std::vector<Known>> allKnown(std::vector<ValueId> &values) const;

  const Module &module;
  std::map<Known, ValueId> constants;
  std::unordered_map<Fact, ValueId, FactHash> facts;
  /// Each fact learned, with what it replaced.
  std::vector<std::pair<Fact, ValueId>> learned;
};

} // namespace stacc::ir
