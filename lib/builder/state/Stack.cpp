#include "lib/builder/state/Stack.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace stacc::ir {

size_t Stack::height() const { return b.state.flow.stack.size(); }

void Stack::receiveArguments() {
  firstArgument = static_cast<ValueId>(b.size());
  for (const Type type : b.version.request.offered)
    b.push(b.addParameter(b.current, type));
}

void Stack::need(size_t count) {
  if (b.isReachable() && height() < count) {
    const ValueId wanted = b.integer(static_cast<int64_t>(count));
    b.require(holds(count),
              [&] { b.callPrimitive(ast::Primitive::FailUnderflow, {wanted, depth()}); });
    if (b.isReachable()) {
      ++b.state.traffic.pops;
      ++b.state.traffic.changes;
      ++b.state.effects;
    }
    while (b.isReachable() && height() < count)
      b.state.flow.stack.insert(b.state.flow.stack.begin(),
                                b.emit(Op::Pop, b.state.flow.below, {}));
  }
  if (!b.isReachable()) {
    b.state.flow.stack.resize(std::max(height(), count), Builder::nothing);
    return;
  }
  b.state.lowestHeight = std::min(b.state.lowestHeight, height() - count);
  const size_t offered = b.version.request.offered.size();
  for (const ValueId value : std::span(b.state.flow.stack).last(count))
    if (value >= firstArgument && value - firstArgument < offered)
      takeArguments(offered - (value - firstArgument));
}

void Stack::takeArguments(size_t count) {
  Signature &signature = b.version.signature;
  if (count <= signature.arity)
    return;
  // The results found so far stood in place of fewer values, so no recursive call may assume them.
  signature.arity = count;
  signature.returns = false;
  signature.results.clear();
}

std::vector<ValueId> Stack::pop(size_t count) {
  need(count);
  std::vector<ValueId> values(count, Builder::nothing);
  if (b.isReachable())
    std::ranges::transform(std::span(b.state.flow.stack).last(count), values.begin(),
                           [&](ValueId value) { return b.resolve(value); });
  b.state.flow.stack.resize(height() - count);
  return values;
}

void Stack::shuffle(const ast::Builtin &word) {
  const size_t count = word.operands().size();
  need(count);
  const std::vector<ValueId> taken(b.state.flow.stack.end() - static_cast<ptrdiff_t>(count),
                                   b.state.flow.stack.end());
  b.state.flow.stack.resize(height() - count);
  for (const char letter : word.results())
    b.push(taken[letter - 'a']);
}

ValueId Stack::depth() {
  const ValueId here = b.integer(static_cast<int64_t>(height()));
  b.state.lowestHeight = 0;
  ++b.state.effects;
  if (b.state.flow.below->isNever())
    return here;
  ++b.state.traffic.reads;
  return b.integerOp(Op::Add, b.emit(Op::StackDepth, b.types.integer, {}), here);
}

ValueId Stack::holds(size_t count) {
  if (height() >= count)
    return b.flag(true);
  // The caller would do better to pass what is missing, unless this function put it there itself.
  if (b.state.traffic.pushes == 0 && !b.state.flow.below->isNever() && !b.version.wasTrimmed) {
    b.summary.isStarved = true;
    need(height());
  }
  return b.compare(Comparison::GreaterOrEqual, depth(), b.integer(static_cast<int64_t>(count)));
}

void Stack::spillTo(size_t kept) {
  if (!b.isReachable() || height() <= kept)
    return;
  const auto end = b.state.flow.stack.end() - static_cast<ptrdiff_t>(kept);
  std::vector<ValueId> spilled(b.state.flow.stack.begin(), end);
  b.state.flow.stack.erase(b.state.flow.stack.begin(), end);
  Type type = b.types.never;
  for (ValueId &value : spilled) {
    value = b.resolve(value);
    type = b.types.join(type, b.typeOf(value));
  }
  b.emit(Op::Push, nullptr, std::move(spilled));
  b.state.flow.below = b.types.join(b.state.flow.below, type);
  b.summary.spills = b.types.join(b.summary.spills, type);
  ++b.state.traffic.pushes;
  ++b.state.traffic.changes;
  ++b.state.effects;
}

void Stack::spillIfTall() {
  if (height() > budget::stackHeight)
    spillTo(budget::stackHeight / 2);
}

void Stack::runOnMemory(StackUse use, Type spills, Action code) {
  if (use == StackUse::Changes) {
    spillTo(0);
    b.types.lose(b.state.flow.below);
    b.state.flow.below = b.types.join(b.state.flow.below, spills);
    b.summary.spills = b.types.join(b.summary.spills, spills);
    ++b.state.traffic.pushes;
    ++b.state.traffic.changes;
  }
  // Code that only looks gets copies, so the compiler keeps what it knows.
  const size_t copies = use == StackUse::Reads ? height() : 0;
  if (use == StackUse::Reads) {
    ++b.state.traffic.reads;
    b.types.lose(b.state.flow.below);
    for (const ValueId value : b.state.flow.stack)
      b.types.lose(b.typeOf(value));
  }
  if (copies > 0)
    b.emit(Op::Push, nullptr, b.state.flow.stack);
  code();
  if (copies > 0)
    b.callPrimitive(ast::Primitive::DiscardStack, {b.integer(static_cast<int64_t>(copies))});
}

ValueId Stack::runForOneValue(Action code) {
  const size_t heightBefore = height();
  const unsigned changesBefore = b.state.traffic.changes;
  const ValueId memoryBefore = b.emit(Op::StackDepth, b.types.integer, {});
  // The top level must not be cut between the reading of an item and its storing.
  ++b.here.nesting;
  code();
  --b.here.nesting;
  ValueId growth = b.integer(static_cast<int64_t>(height() - heightBefore));
  if (b.state.traffic.changes != changesBefore) {
    const ValueId memoryNow = b.emit(Op::StackDepth, b.types.integer, {});
    growth = b.integerOp(Op::Add, b.integerOp(Op::Subtract, memoryNow, memoryBefore), growth);
  }
  b.require(
      b.compare(Comparison::Equal, growth, b.integer(1)),
      "the code given to {word} must leave 1 value in place of what it was handed, but left {0}",
      growth);
  return pop(1)[0];
}

std::optional<std::vector<ValueId>> Stack::collectItems(Action contents) {
  const BasicBlockId startBlock = b.current;
  const size_t startPosition = b.function.basicBlocks[b.current].body.size();
  std::vector<ValueId> outer = std::exchange(b.state.flow.stack, {});
  const Type outerBelow = std::exchange(b.state.flow.below, b.types.never);
  const StackTraffic outerTraffic = std::exchange(b.state.traffic, {.pushes = 1});
  const Type outerSpills = b.summary.spills;
  const size_t outerLowest = b.state.lowestHeight;

  contents();

  const bool usedMemory = b.state.traffic.changes > 0;
  if (usedMemory)
    spillTo(0);
  ValueId list = Builder::nothing;
  std::optional<std::vector<ValueId>> items;
  if (usedMemory)
    list = b.callPrimitive(ast::Primitive::CollectStack, {}, b.types.listOf(b.state.flow.below));
  else if (b.isReachable())
    items = std::move(b.state.flow.stack);
  // Only now is it clear whether the contents needed a floor of their own.
  if (usedMemory || b.state.traffic.reads > 0) {
    const auto field = [&](Op op, size_t offset, std::vector<ValueId> operands) {
      const Type type = op == Op::ReadState ? b.types.integer : nullptr;
      return b.function.add(
          {op, type, std::move(operands), static_cast<int64_t>(offset), {}, b.site});
    };
    const ValueId floor = field(Op::ReadState, offsetof(rt::State, floor), {});
    const ValueId top = field(Op::ReadState, offsetof(rt::State, top), {});
    const ValueId raise = field(Op::WriteState, offsetof(rt::State, floor), {top});
    std::vector<ValueId> &body = b.function.basicBlocks[startBlock].body;
    body.insert(body.begin() + static_cast<ptrdiff_t>(startPosition), {floor, top, raise});
    b.writeState(offsetof(rt::State, floor), floor);
  }
  b.state.flow.stack = std::move(outer);
  b.state.flow.below = outerBelow;
  b.state.traffic = outerTraffic;
  b.summary.spills = outerSpills;
  b.state.lowestHeight = outerLowest;
  if (!items)
    b.push(list);
  return items;
}

void Stack::loadExisting() {
  const std::span<const rt::Value> values = b.whole.existing->stack;
  const size_t inMemory = values.size() - b.whole.existingOperands;
  if (b.whole.existing->assumptions)
    b.state.flow.below = b.types.any;
  for (const rt::Value value : values.first(inMemory))
    b.state.flow.below = b.types.join(b.state.flow.below, b.whole.liveTypes.typeOf(value));
  for (size_t i = values.size(); i > inMemory; --i)
    b.state.flow.stack.insert(b.state.flow.stack.begin(),
                              b.emit(Op::Pop, b.whole.liveTypes.typeOf(values[i - 1]), {}));
  b.state.lowestHeight = height();
}

} // namespace stacc::ir
