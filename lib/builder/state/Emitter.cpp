#include "lib/builder/state/Emitter.h"

#include "lib/ir/Hash.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace stacc::ir {
namespace {

/// Tells the fact of a length that was learned from that of one that was computed.
constexpr int64_t learnedLength = 1;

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

bool holds(Comparison comparison, int64_t a, int64_t b) {
  switch (comparison) {
  case Comparison::Equal:
    return a == b;
  case Comparison::NotEqual:
    return a != b;
  case Comparison::Less:
    return a < b;
  case Comparison::LessOrEqual:
    return a <= b;
  case Comparison::Greater:
    return a > b;
  case Comparison::GreaterOrEqual:
    return a >= b;
  case Comparison::Below:
    break;
  }
  return static_cast<uint64_t>(a) < static_cast<uint64_t>(b);
}

} // namespace

size_t Emitter::FactHash::operator()(const Fact &fact) const {
  uint64_t hash = mix(static_cast<uint64_t>(fact.op), static_cast<uint64_t>(fact.imm));
  for (const ValueId operand : fact.operands)
    hash = mix(hash, operand);
  return hash;
}

Emitter::Emitter(const ast::Program &program, Module &module, ConstantPool &pool)
    : program(program), types(*module.types), pool(pool), switches(module.switches) {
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
  const Instruction &instruction = function[value];
  if (instruction.op == Op::Constant && instruction.type == types.integer)
    return instruction.imm;
  return std::nullopt;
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

ValueId Emitter::typeName(ValueId value) {
  ValueId name = nothing;
  for (const rt::Tag tag : ast::tagsOf(typeOf(value)->kinds)) {
    const ValueId spelled = text(ast::tagName(tag));
    name = name == nothing ? spelled : select(hasKind(value, ast::kindsOf(tag)), spelled, name);
  }
  if (function[name].op == Op::Select)
    learn({Op::Select, 0, {name}}, value);
  return name;
}

std::optional<ValueId> Emitter::testTypeName(ValueId name, ValueId literal) {
  const std::optional<ValueId> value = recall({Op::Select, 0, {name}});
  if (!value || !known(literal) || !fires(Optimization::TypeTests))
    return std::nullopt;
  for (const rt::Tag tag : ast::tagsOf(typeOf(*value)->kinds))
    if (text(ast::tagName(tag)) == literal)
      return hasKind(*value, ast::kindsOf(tag));
  return flag(false);
}

ValueId Emitter::hasKind(ValueId value, Kinds kinds) {
  value = resolve(value);
  const Type type = typeOf(value);
  if (type->is(kinds) || !type->mayBe(kinds))
    return flag(type->is(kinds));
  return emit(Op::HasKind, types.integer, {value}, kinds & type->kinds);
}

ValueId Emitter::narrow(ValueId value, Kinds kinds) {
  value = resolve(value);
  if (typeOf(value)->is(kinds))
    return value;
  const ValueId narrowed = emit(Op::Narrow, types.narrow(typeOf(value), kinds), {value});
  if (isReachable())
    learn({Op::Narrow, 0, {value}}, narrowed);
  return narrowed;
}

ValueId Emitter::resolve(ValueId value) const {
  while (!typeOf(value)->tag()) {
    const auto narrowed = recall({Op::Narrow, 0, {value}});
    if (!narrowed)
      break;
    value = *narrowed;
  }
  return value;
}

ValueId Emitter::length(ValueId sequence) {
  const Type type = typeOf(sequence);
  if (types.itemOf(type)->isNever())
    return integer(0);
  if (type == types.character)
    return integer(1);
  if (type->hasAllFields())
    return integer(static_cast<int64_t>(type->fields.size()));
  if (function[sequence].op == Op::Literal && type->is(kind::list))
    return integer(static_cast<int64_t>(pool.itemsOf(function[sequence].imm).size()));
  if (const auto known = recall({Op::Length, learnedLength, {sequence}});
      known && fires(Optimization::KnownLengths))
    return *known;
  return emit(Op::Length, types.integer, {sequence});
}

void Emitter::learnLength(ValueId list, ValueId length) {
  if (isReachable())
    learn({Op::Length, learnedLength, {list}}, length);
}

ValueId Emitter::listAt(ValueId list, ValueId position, bool readsEveryItem) {
  if (!isReachable())
    return nothing;
  Type item = typeOf(list)->item;
  if (const auto index = knownInteger(position); index && typeOf(list)->isTuple()) {
    const std::vector<Type> &fields = typeOf(list)->fields;
    const bool exists = static_cast<uint64_t>(*index) < fields.size();
    if (exists && function[list].op == Op::MakeList && fires(Optimization::KnownParts))
      return function[list].operands[*index];
    if (exists && function[list].op == Op::Literal && fires(Optimization::KnownParts))
      return constant(pool.itemsOf(function[list].imm)[*index]);
    item = exists ? fields[*index] : types.never;
  }
  return emit(Op::ListAt, item, {list, position}, readsEveryItem);
}

ValueId Emitter::listSet(ValueId list, ValueId position, ValueId item) {
  if (!isReachable())
    return nothing;
  const ValueId unchangedLength = length(list);
  const Type type = types.withItem(typeOf(list), knownInteger(position), typeOf(item));
  const ValueId updated = emit(Op::ListSet, type, {list, position, item});
  learnLength(updated, unchangedLength);
  return updated;
}

ValueId Emitter::makeList(std::vector<ValueId> items) {
  std::vector<Known> knownItems;
  for (ValueId &item : items) {
    item = resolve(item);
    if (const auto value = known(item))
      knownItems.push_back(*value);
  }
  if (knownItems.size() == items.size())
    return constant(pool.list(knownItems));
  const Type type = types.listWith(typesOf(items));
  return emit(Op::MakeList, type, std::move(items));
}

ValueId Emitter::makeClosure(ast::BlockId block, std::vector<ValueId> captures) {
  if (captures.empty())
    return constant(pool.block(block));
  for (ValueId &capture : captures)
    capture = resolve(capture);
  const Type type = types.closure(block, typesOf(captures));
  return emit(Op::MakeClosure, type, std::move(captures), block);
}

ValueId Emitter::capture(ValueId closure, size_t index, Type type) {
  if (function[closure].op == Op::MakeClosure && fires(Optimization::KnownParts))
    return function[closure].operands[index];
  return emit(Op::Capture, type, {closure}, static_cast<int64_t>(index));
}

ValueId Emitter::readState(size_t offset) {
  return emit(Op::ReadState, types.integer, {}, static_cast<int64_t>(offset));
}

void Emitter::writeState(size_t offset, ValueId value) {
  emit(Op::WriteState, nullptr, {value}, static_cast<int64_t>(offset));
}

void Emitter::settleList(ValueId newList) {
  if (newList == nothing)
    return;
  std::vector<Instruction *> settled = {&function[newList]};
  Type item = types.never;
  for (Instruction &instruction : std::span(function.values).subspan(newList)) {
    if (instruction.op == Op::ListPush && instruction.imm == unsettled(newList)) {
      settled.push_back(&instruction);
      item = types.join(item, typeOf(instruction.operands[1]));
    }
  }
  const rt::Tag tag = item->isNever() ? rt::Tag::Integer : item->tag().value_or(rt::Tag::Unbound);
  for (Instruction *instruction : settled)
    instruction->imm = static_cast<int64_t>(tag);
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

void Emitter::learnTruth(ValueId flag, bool truth) {
  learn({Op::Branch, 0, {flag}}, this->flag(truth));
  const Instruction test = function[flag];
  if (test.op == Op::HasKind)
    narrow(test.operands[0], truth ? test.testedKinds() : kind::allBut(test.testedKinds()));
  if (test.op == Op::BitAnd && truth)
    for (const ValueId part : test.operands)
      if (isFlag(part) && !knownTruth(part))
        learnTruth(part, true);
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
