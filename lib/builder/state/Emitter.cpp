#include "lib/builder/state/Emitter.h"

#include "lib/ir/Hash.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace stacc::ir {
namespace {

std::optional<int64_t> fold(Op op, int64_t a, int64_t b) {
  const auto x = static_cast<uint64_t>(a);
  const auto y = static_cast<uint64_t>(b);
  switch (op) {
  case Op::Add:
    return x + y;
  case Op::Subtract:
    return x - y;
  case Op::Multiply:
    return x * y;
  case Op::Divide:
    return b > 0 ? std::optional(a / b) : std::nullopt;
  case Op::Remainder:
    return b > 0 ? std::optional(a % b) : std::nullopt;
  case Op::BitAnd:
    return a & b;
  case Op::BitOr:
    return a | b;
  case Op::BitXor:
    return a ^ b;
  case Op::ShiftLeft:
    return y < 64 ? std::optional<int64_t>(x << y) : std::nullopt;
  case Op::ShiftRightUnsigned:
    return y < 64 ? std::optional<int64_t>(x >> y) : std::nullopt;
  default:
    return std::nullopt;
  }
}

} // namespace

size_t Emitter::FactHash::operator()(const Fact &fact) const {
  uint64_t hash = mix(static_cast<uint64_t>(fact.op), static_cast<uint64_t>(fact.imm));
  for (const ValueId operand : fact.operands)
    hash = mix(hash, operand);
  return hash;
}

Emitter::Emitter(const ast::Program &program, Module &module, ConstantPool &pool,
                 FieldTable &fields)
    : program(program), types(*module.types), pool(pool), fields(fields), module(module) {
  constant({Op::Constant, types.never, 0});
  newBasicBlock();
}

bool Emitter::fires(Optimization which) {
  if (allows(which))
    function.fired.note(which);
  return allows(which);
}

std::vector<Type> Emitter::typesOf(std::span<const ValueId> values) const {
  std::vector<Type> result;
  result.reserve(values.size());
  for (const ValueId value : values)
    result.push_back(typeOf(resolve(value)));
  return result;
}

ValueId Emitter::constant(Known known) {
  const auto [place, isNew] = constants.try_emplace(known);
  if (isNew)
    place->second = function.add({known.op, known.type, {}, known.imm});
  return place->second;
}

ValueId Emitter::floating(double value) {
  return constant({Op::Constant, types.floating, std::bit_cast<int64_t>(value)});
}

std::optional<Known> Emitter::known(ValueId value) const {
  const Instruction &instruction = function[value];
  if (!instruction.isConstant() || value == nothing)
    return std::nullopt;
  return Known{instruction.op, instruction.type, instruction.imm};
}

std::optional<int64_t> Emitter::knownInteger(ValueId value) const {
  return function.knownInteger(value);
}

std::optional<bool> Emitter::knownTruth(ValueId flag) const {
  if (const auto value = knownInteger(recall({Op::Branch, 0, {flag}}).value_or(flag)))
    return *value != 0;
  return std::nullopt;
}

bool Emitter::isFlag(ValueId value) const {
  const Op op = function[value].op;
  // The imm of a logical operation says that both its operands were flags.
  if (op == Op::BitAnd || op == Op::BitOr || op == Op::BitXor)
    return function[value].imm != 0;
  return op == Op::Compare || op == Op::FloatCompare || op == Op::HasKind || op == Op::StringEqual;
}

ValueId Emitter::emit(Op op, Type type, std::vector<ValueId> operands, int64_t imm,
                      const ast::Builtin *callee) {
  if (!isReachable())
    return nothing;
  // No value has this type: an item of a list that is always empty, say.
  if (type && type->isNever()) {
    terminate(Op::Unreachable);
    return nothing;
  }
  const bool isRepeatable = hasTrait(op, Repeatable);
  Fact fact{op, imm};
  if (isRepeatable) {
    std::ranges::copy(operands, fact.operands.begin());
    if (const auto earlier = recall(fact);
        earlier && typeOf(*earlier) == type && fires(Optimization::CommonValues))
      return *earlier;
  }
  const ValueId id = function.add({op, type, std::move(operands), imm, callee, site});
  function.basicBlocks[current].body.push_back(id);
  if (isRepeatable)
    learn(fact, id);
  return id;
}

ValueId Emitter::integerOp(Op op, ValueId a, ValueId b) {
  const auto x = knownInteger(a);
  const auto y = knownInteger(b);
  if (x && y)
    if (const auto folded = fold(op, *x, *y); folded && fires(Optimization::Folding))
      return integer(*folded);
  if (op == Op::Add && x == 0)
    return b;
  if (op == Op::BitAnd) {
    if (x == 0 || y == -1)
      return a;
    if (y == 0 || x == -1)
      return b;
  }
  if ((op == Op::Add || op == Op::Subtract || op == Op::ShiftRightUnsigned) && y == 0)
    return a;
  const bool isLogical = op >= Op::BitAnd && op <= Op::BitXor && isFlag(a) && isFlag(b);
  return emit(op, types.integer, {a, b}, isLogical);
}

ValueId Emitter::compare(Comparison comparison, ValueId a, ValueId b) {
  const auto x = knownInteger(a);
  const auto y = knownInteger(b);
  if (x && y)
    return flag(holds(comparison, *x, *y));
  if (comparison == Comparison::Below && y == 0)
    return flag(false);
  return emit(Op::Compare, types.integer, {a, b}, static_cast<int64_t>(comparison));
}

ValueId Emitter::compareFloats(Comparison comparison, ValueId a, ValueId b) {
  return emit(Op::FloatCompare, types.integer, {a, b}, static_cast<int64_t>(comparison));
}

ValueId Emitter::select(ValueId flag, ValueId ifTrue, ValueId ifFalse) {
  if (const auto truth = knownTruth(flag))
    return *truth ? ifTrue : ifFalse;
  return emit(Op::Select, types.join(typeOf(ifTrue), typeOf(ifFalse)), {flag, ifTrue, ifFalse});
}

ValueId Emitter::toFloat(ValueId number) {
  if (const auto value = knownInteger(number))
    return floating(static_cast<double>(*value));
  return typeOf(number) == types.floating ? number : emit(Op::ToFloat, types.floating, {number});
}

ValueId Emitter::bitsOf(ValueId value) {
  if (function[value].op == Op::Constant)
    return integer(function[value].imm);
  return emit(Op::Reinterpret, types.integer, {value});
}

ValueId Emitter::negate(ValueId integer) {
  if (const auto truth = knownTruth(integer))
    return flag(!*truth);
  if (const Instruction &test = function[integer]; test.op == Op::HasKind)
    return hasKind(test.operands[0], kind::allBut(test.testedKinds()));
  return compare(Comparison::Equal, integer, this->integer(0));
}

ValueId Emitter::readState(size_t offset) {
  return emit(Op::ReadState, types.integer, {}, static_cast<int64_t>(offset));
}

void Emitter::writeState(size_t offset, ValueId value) {
  emit(Op::WriteState, nullptr, {value}, static_cast<int64_t>(offset));
}

Emitter::Mark Emitter::mark() const {
  return {function.values.size(),
          function.basicBlocks.size(),
          learned.size(),
          isReachable() ? function.basicBlocks[current].body.size() : 0,
          current,
          function.fired};
}

void Emitter::rewind(const Mark &mark) {
  forgetSince(mark.learned);
  for (const Instruction &instruction : std::span(function.values).subspan(mark.values))
    if (instruction.isConstant())
      constants.erase({instruction.op, instruction.type, instruction.imm});
  function.values.resize(mark.values);
  function.basicBlocks.resize(mark.basicBlocks);
  function.fired = mark.fired;
  current = mark.current;
  if (isReachable()) {
    function.basicBlocks[current].body.resize(mark.bodySize);
    function.basicBlocks[current].successors.clear();
  }
}

std::optional<ValueId> Emitter::recall(const Fact &fact) const {
  const auto found = facts.find(fact);
  return found == facts.end() ? std::nullopt : std::optional(found->second);
}

void Emitter::learn(const Fact &fact, ValueId value) {
  ValueId &slot = facts.try_emplace(fact, none).first->second;
  learned.emplace_back(fact, std::exchange(slot, value));
}

void Emitter::forgetSince(size_t count) {
  for (; learned.size() > count; learned.pop_back()) {
    const auto &[fact, replaced] = learned.back();
    if (replaced == none)
      facts.erase(fact);
    else
      facts[fact] = replaced;
  }
}

void Emitter::forgetComputations() {
  for (const auto &[fact, replaced] : learned)
    if (fact.op != Op::Narrow)
      facts.erase(fact);
  learned.clear();
}

BasicBlockId Emitter::newBasicBlock() {
  function.basicBlocks.emplace_back().frequency = frequency;
  return static_cast<BasicBlockId>(function.basicBlocks.size() - 1);
}

ValueId Emitter::addParameter(BasicBlockId block, Type type) {
  const ValueId id = function.add({Op::Parameter, type});
  function.basicBlocks[block].parameters.push_back(id);
  return id;
}

void Emitter::terminate(Op op, std::vector<ValueId> operands, std::vector<BasicBlockId> successors,
                        int64_t imm) {
  if (!isReachable())
    return;
  emit(op, nullptr, std::move(operands), imm);
  function.basicBlocks[current].successors = std::move(successors);
  current = none;
}

} // namespace stacc::ir
