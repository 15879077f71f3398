// Making containers and reaching into them, with no instruction where the answer is at hand.
#include "lib/builder/state/Emitter.h"
#include "lib/ir/Budgets.h"
#include "runtime/values/Utf8.h"

#include <algorithm>

namespace stacc::ir {
namespace {

/// The imm of a fact that was learned, and so names no instruction that could be emitted again.
constexpr int64_t learnedFact = 1;

} // namespace

ValueId Emitter::length(ValueId container) {
  const Type type = typeOf(container);
  if (type->is(kind::sequence) && types.itemOf(type)->isNever())
    return integer(0);
  if (type == types.character)
    return integer(1);
  if (type->is(kind::list) && type->hasAllFields())
    return integer(static_cast<int64_t>(type->fields.size()));
  if (const Instruction &maker = makerOf(container);
      maker.op == Op::Literal && type->is(kind::list))
    return integer(static_cast<int64_t>(pool.itemsOf(maker.imm).size()));
  if (const Instruction &maker = makerOf(container); maker.isConstant() && type->is(kind::string))
    return integer(rt::countCharacters(maker.op == Op::Literal ? pool.textOf(maker.imm)
                                                               : unpackShortString(maker.imm)));
  if (const auto known = recall({Op::Length, learnedFact, {original(container)}});
      known && fires(Optimization::KnownLengths))
    return *known;
  return emit(Op::Length, types.integer, {container});
}

void Emitter::learnLength(ValueId container, ValueId length) {
  if (isReachable())
    learn({Op::Length, learnedFact, {container}}, length);
}

std::optional<std::vector<ValueId>> Emitter::knownItems(ValueId container) {
  const Instruction maker = makerOf(container);
  if (maker.op == Op::Make)
    return maker.operands;
  if (maker.op != Op::Literal || !maker.type->is(kind::list | kind::record))
    return std::nullopt;
  std::vector<ValueId> items;
  for (const Known item : pool.itemsOf(maker.imm))
    items.push_back(constant(item));
  return items;
}

ValueId Emitter::representative(ValueId value, unsigned depth) {
  value = original(value);
  const Instruction maker = function[value];
  const bool isComputed = maker.op == Op::Make || maker.op == Op::Slice ||
                          (maker.op == Op::CallRuntime && maker.callee->isPure());
  if (!isComputed || depth == budget::keyDepth || maker.operands.size() > budget::tupleLength)
    return value;
  // One fact for each operand, each of which continues the one before.
  const auto step = maker.callee ? reinterpret_cast<int64_t>(maker.callee)
                                 : reinterpret_cast<int64_t>(maker.type);
  const ValueId count = integer(std::ssize(maker.operands));
  ValueId first = value;
  for (size_t i = 0; i < maker.operands.size(); ++i) {
    const Fact fact{maker.op,
                    step + static_cast<int64_t>(i),
                    {i == 0 ? count : first, representative(maker.operands[i], depth + 1)}};
    first = recall(fact).value_or(value);
    learn(fact, first);
  }
  return first;
}

std::optional<ValueId> Emitter::located(ValueId container, ValueId key, bool mayHaveMoved) {
  if (!isReachable())
    return std::nullopt;
  const ValueId same = allows(Optimization::SameKeys) ? representative(key) : original(key);
  // A store that adds no key moves no entry.
  for (unsigned stores = 0; stores < budget::comparedUses; ++stores) {
    container = original(container);
    if (const auto position = recall({Op::Locate, learnedFact, {container, same}}))
      return same == original(key) || fires(Optimization::SameKeys) ? position : std::nullopt;
    const Instruction &maker = function[container];
    if (maker.op != Op::SetItem || (maker.mayInsert() && !mayHaveMoved))
      break;
    container = maker.operands[0];
  }
  return std::nullopt;
}

ValueId Emitter::locate(ValueId container, ValueId key) {
  if (const auto position = located(container, key))
    return *position;
  const ValueId position = emit(Op::Locate, types.integer, {container, key});
  if (isReachable()) {
    const ValueId same = allows(Optimization::SameKeys) ? representative(key) : original(key);
    learn({Op::Locate, learnedFact, {original(container), same}}, position);
  }
  return position;
}

ValueId Emitter::itemAt(ValueId container, ValueId position, Type type, bool readsEveryItem) {
  const Instruction &maker = makerOf(container);
  const auto index = static_cast<uint64_t>(knownInteger(position).value_or(-1));
  if (maker.op == Op::Make && index < maker.operands.size() && fires(Optimization::KnownParts))
    return resolve(maker.operands[index]);
  if (maker.op == Op::Literal && maker.type->is(kind::list | kind::record) &&
      index < pool.itemsOf(maker.imm).size() && fires(Optimization::KnownParts))
    return constant(pool.itemsOf(maker.imm)[index]);
  // Not an object: that would have a second holder, and be copied by its next update.
  if (maker.op == Op::SetItem && !maker.mayInsert() && maker.operands[1] == position &&
      !type->mayBe(kind::unbound) && !typeOf(maker.operands[2])->isCounted() &&
      fires(Optimization::KnownParts))
    return resolve(maker.operands[2]);
  return resolve(emit(Op::ItemAt, type, {container, position}, readsEveryItem));
}

ValueId Emitter::setItem(std::vector<ValueId> operands, Type type, Type replaced) {
  if (!isReachable())
    return nothing;
  const ValueId container = operands[0];
  const auto index = static_cast<uint64_t>(knownInteger(operands[1]).value_or(-1));
  if (Instruction maker = makerOf(container);
      maker.op == Op::Make && index < maker.operands.size() &&
      (maker.type->record() || maker.type->isTuple()) && fires(Optimization::KnownParts)) {
    maker.operands[index] = operands[2];
    return maker.type->record() ? makeRecord(*maker.type->record(), std::move(maker.operands))
                                : makeList(std::move(maker.operands));
  }
  const bool keepsLength = typeOf(container)->is(kind::list) || typeOf(container)->is(kind::bytes);
  const ValueId unchangedLength = keepsLength ? length(container) : nothing;
  const ValueId updated = emit(Op::SetItem, type, std::move(operands));
  if (isReachable())
    function[updated].replaced = replaced;
  if (keepsLength)
    learnLength(updated, unchangedLength);
  return updated;
}

/// Also brings each value to its narrowest form.
std::optional<std::vector<Known>> Emitter::allKnown(std::vector<ValueId> &values) const {
  std::vector<Known> constants;
  for (ValueId &value : values) {
    value = resolve(value);
    if (const auto constant = known(value))
      constants.push_back(*constant);
  }
  return constants.size() == values.size() ? std::optional(std::move(constants)) : std::nullopt;
}

ValueId Emitter::makeList(std::vector<ValueId> items) {
  if (const auto constants = allKnown(items))
    return constant(pool.list(*constants));
  const Type type = types.listWith(typesOf(items));
  return emit(Op::Make, type, std::move(items));
}

ValueId Emitter::makeRecord(ast::RecordId record, std::vector<ValueId> values) {
  if (!isReachable())
    return nothing;
  const auto constants = allKnown(values);
  for (size_t i = 0; i < values.size(); ++i)
    fields.noteStore(record, i, typeOf(values[i]));
  return constants ? constant(pool.record(record, *constants))
                   : emit(Op::Make, types.record(record, true), std::move(values));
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

} // namespace stacc::ir
