// The compile-time stack, and its traffic with the data stack in memory.
#include "lib/builder/FunctionBuilder.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace stacc::ir {
namespace {

/// Every branch copies the compile-time stack, so a very tall one moves to memory.
constexpr size_t tallStack = 96;
/// In the REPL, this many values on top of the stack get their exact types.
constexpr size_t typedExistingValues = 6;

} // namespace

void FunctionBuilder::push(ValueId value) { flow.stack.push_back(value); }

void FunctionBuilder::need(size_t count) {
  if (isReachable() && height() < count) {
    const ValueId wanted = integer(static_cast<int64_t>(count));
    require(holds(count), [&] { callPrimitive(ast::Primitive::FailUnderflow, {wanted, depth()}); });
    if (isReachable()) {
      ++traffic.pops;
      ++traffic.changes;
      ++effects;
    }
    while (isReachable() && height() < count)
      flow.stack.insert(flow.stack.begin(), emit(Op::Pop, flow.below, {}));
  }
  if (!isReachable()) {
    flow.stack.resize(std::max(height(), count), nothing);
    return;
  }
  lowestHeight = std::min(lowestHeight, height() - count);
  const size_t offered = version.request.offered.size();
  for (const ValueId value : std::span(flow.stack).last(count))
    if (value >= firstArgument && value - firstArgument < offered)
      version.signature.arity =
          std::max(version.signature.arity, offered - (value - firstArgument));
}

std::vector<ValueId> FunctionBuilder::pop(size_t count) {
  need(count);
  std::vector<ValueId> values(count, nothing);
  if (isReachable())
    std::ranges::transform(std::span(flow.stack).last(count), values.begin(),
                           [&](ValueId value) { return resolve(value); });
  flow.stack.resize(height() - count);
  return values;
}

void FunctionBuilder::shuffle(const ast::Builtin &word) {
  const size_t count = word.operands().size();
  need(count);
  const std::vector<ValueId> taken(flow.stack.end() - static_cast<ptrdiff_t>(count),
                                   flow.stack.end());
  flow.stack.resize(height() - count);
  for (const char letter : word.results())
    push(taken[letter - 'a']);
}

ValueId FunctionBuilder::depth() {
  const ValueId here = integer(static_cast<int64_t>(height()));
  lowestHeight = 0;
  ++effects;
  if (flow.below->isNever())
    return here;
  ++traffic.views;
  return integerOp(Op::Add, emit(Op::StackDepth, types.integer, {}), here);
}

ValueId FunctionBuilder::holds(size_t count) {
  if (height() >= count)
    return flag(true);
  // The caller would do better to pass what is missing, unless this function put it there itself.
  if (traffic.pushes == 0 && !flow.below->isNever() && !version.wasTrimmed) {
    summary.isStarved = true;
    need(height());
  }
  return compare(Comparison::GreaterOrEqual, depth(), integer(static_cast<int64_t>(count)));
}

void FunctionBuilder::spillTo(size_t kept) {
  if (!isReachable() || height() <= kept)
    return;
  const auto end = flow.stack.end() - static_cast<ptrdiff_t>(kept);
  std::vector<ValueId> spilled(flow.stack.begin(), end);
  flow.stack.erase(flow.stack.begin(), end);
  Type type = types.never;
  for (ValueId &value : spilled) {
    value = resolve(value);
    type = types.join(type, typeOf(value));
  }
  emit(Op::Push, nullptr, std::move(spilled));
  flow.below = types.join(flow.below, type);
  summary.spills = types.join(summary.spills, type);
  ++traffic.pushes;
  ++traffic.changes;
  ++effects;
}

void FunctionBuilder::spillIfTall() {
  if (height() > tallStack)
    spillTo(tallStack / 2);
}

/// Runs code that finds the whole stack in memory, and leaves values of type `spills` there.
void FunctionBuilder::runOnMemory(StackUse use, Type spills, const Action &code) {
  if (use == StackUse::Changes) {
    spillTo(0);
    types.lose(flow.below);
    flow.below = types.join(flow.below, spills);
    summary.spills = types.join(summary.spills, spills);
    ++traffic.pushes;
    ++traffic.changes;
  }
  // Code that only looks gets copies, so the compiler keeps what it knows.
  const size_t copies = use == StackUse::Views ? height() : 0;
  if (use == StackUse::Views) {
    ++traffic.views;
    types.lose(flow.below);
    for (const ValueId value : flow.stack)
      types.lose(typeOf(value));
  }
  if (copies > 0)
    emit(Op::Push, nullptr, flow.stack);
  code();
  if (copies > 0)
    callPrimitive(ast::Primitive::DiscardStack, {integer(static_cast<int64_t>(copies))});
}

ValueId FunctionBuilder::runForOneValue(const Action &code) {
  const size_t heightBefore = height();
  const unsigned changesBefore = traffic.changes;
  const ValueId memoryBefore = emit(Op::StackDepth, types.integer, {});
  code();
  ValueId growth = integer(static_cast<int64_t>(height() - heightBefore));
  if (traffic.changes != changesBefore) {
    const ValueId memoryNow = emit(Op::StackDepth, types.integer, {});
    growth = integerOp(Op::Add, integerOp(Op::Subtract, memoryNow, memoryBefore), growth);
  }
  require(
      compare(Comparison::Equal, growth, integer(1)),
      "the code given to {word} must leave 1 value in place of what it was handed, but left {0}",
      growth);
  return pop();
}

void FunctionBuilder::collectList(const Action &contents) {
  const BlockId startBlock = current;
  const size_t startPosition = function.blocks[current].body.size();
  std::vector<ValueId> outer = std::exchange(flow.stack, {});
  const Type outerBelow = std::exchange(flow.below, types.never);
  const StackTraffic outerTraffic = std::exchange(traffic, {.pushes = 1});
  const Type outerSpills = summary.spills;
  const size_t outerLowest = lowestHeight;

  contents();

  const bool usedMemory = traffic.changes > 0;
  if (usedMemory)
    spillTo(0);
  ValueId list = nothing;
  if (isReachable())
    list = usedMemory ? callPrimitive(ast::Primitive::CollectStack, {}, types.listOf(flow.below))
                      : makeList(flow.stack);
  // Only now is it clear whether the contents needed a floor of their own.
  if (usedMemory || traffic.views > 0) {
    const auto field = [&](Op op, size_t offset, std::vector<ValueId> operands) {
      const Type type = op == Op::ReadState ? types.integer : nullptr;
      return function.add({op, type, std::move(operands), static_cast<int64_t>(offset), {}, site});
    };
    const ValueId floor = field(Op::ReadState, offsetof(rt::State, floor), {});
    const ValueId top = field(Op::ReadState, offsetof(rt::State, top), {});
    const ValueId raise = field(Op::WriteState, offsetof(rt::State, floor), {top});
    std::vector<ValueId> &body = function.blocks[startBlock].body;
    body.insert(body.begin() + static_cast<ptrdiff_t>(startPosition), {floor, top, raise});
    writeState(offsetof(rt::State, floor), floor);
  }
  flow.stack = std::move(outer);
  flow.below = outerBelow;
  traffic = outerTraffic;
  summary.spills = outerSpills;
  lowestHeight = outerLowest;
  push(list);
}

void FunctionBuilder::loadExistingStack() {
  const std::span<const rt::Value> values = whole.existing->stack;
  const size_t inMemory = values.size() - std::min(values.size(), typedExistingValues);
  for (const rt::Value value : values.first(inMemory))
    flow.below = types.join(flow.below, whole.liveTypes.typeOf(value));
  for (size_t i = values.size(); i > inMemory; --i)
    flow.stack.insert(flow.stack.begin(), emit(Op::Pop, whole.liveTypes.typeOf(values[i - 1]), {}));
}

} // namespace stacc::ir
