#include "lib/builder/control/Loops.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {

void Loops::leaveUnless(ValueId flag) {
  if (!b.isReachable())
    return;
  if (const auto truth = b.knownTruth(flag)) {
    if (!*truth)
      b.state.loopExits.add(b.branches.leave());
    return;
  }
  const auto [stay, exit] = b.branches.split(flag);
  b.current = exit;
  b.function.basicBlocks[exit].frequency = entryFrequency;
  b.state.loopExits.add(b.branches.leave());
  b.current = stay;
  b.learnTruth(flag, true);
}

/// Each round then knows its position, so short lists keep a type for each item or are never built.
bool Loops::shouldUnroll(ValueId count, Values code) {
  const auto rounds = static_cast<uint64_t>(b.knownInteger(count).value_or(-1));
  if (rounds > budget::unrolledCopies / unrolledCopies || (b.isMain() && b.here.loopDepth == 0) ||
      b.calls.isOverBudget())
    return false;
  size_t weight = 0;
  for (const ValueId value : code)
    weight += b.whole.inlining.weight(b.typeOf(value));
  return weight * rounds * unrolledCopies <= budget::unrolledLoopWeight &&
         b.fires(Optimization::UnrollLoops);
}

void Loops::unroll(ValueId from, ValueId count, ValueAction body) {
  const int64_t rounds = *b.knownInteger(count);
  const uint64_t outerCopies = std::exchange(unrolledCopies, unrolledCopies * rounds);
  for (int64_t i = 0; i < rounds && b.isReachable(); ++i)
    b.onPath(i, [&] { body(b.integerOp(Op::Add, from, b.integer(i))); });
  unrolledCopies = outerCopies;
}

void Loops::loopOver(ValueId from, ValueId to, double rounds, ValueAction body) {
  if (rounds == 0)
    return;
  const size_t counter = b.held().size();
  b.held().push_back(from);
  const auto round = [&] {
    const ValueId index = b.held()[counter];
    leaveUnless(b.compare(Comparison::Less, index, to));
    b.held()[counter] = b.emit(Op::Successor, b.types.integer, {index});
    body(index);
  };
  run({rounds, round, Flow::keyOfHeld(counter)});
  b.held().resize(counter);
}

void Loops::run(const Loop &loop) {
  if (!b.isReachable())
    return;
  b.stack.spillIfTall();
  if (b.state.flow.names.size() > budget::takenNames)
    b.names.putBack();
  const Flow start = b.state.flow;
  const Log<Edge> outerExits = std::exchange(b.state.loopExits, {});
  const double outerEntryFrequency = std::exchange(entryFrequency, b.frequency);
  ++b.here.nesting;
  ++b.here.loopDepth;
  {
    const FunctionBuilder::Scope scope(b);
    build(loop, true, true);
  }
  --b.here.loopDepth;
  --b.here.nesting;
  entryFrequency = outerEntryFrequency;
  b.state.flow = start;
  b.branches.merge(std::exchange(b.state.loopExits, outerExits).all());
  b.walker.noteLoop();
}

/// Builds the plain loop, and replaces it where that shows a way to keep types exact.
void Loops::build(const Loop &loop, bool maySpecialize, bool mayPeel) {
  const uint64_t path = b.here.path;
  if (!peeled.contains(path)) {
    Plan &plan = plans[path];
    if (const size_t height = b.stack.height(); plan.entryHeight != height)
      plan = {.entryHeight = height, .height = height, .below = b.types.never};
    const FunctionBuilder::Checkpoint start = b.checkpoint();
    std::optional<Advice> advice;
    for (;; b.restore(start)) {
      prepare(plan);
      const FunctionBuilder::Checkpoint prepared = b.checkpoint();
      advice = attempt(loop, plan);
      if (!advice)
        continue;
      if (!maySpecialize || advice->likelyIntegers.empty() ||
          b.here.loopDepth > budget::copiedLoopDepth ||
          b.size() - start.emitted.values > budget::integerLoopSize ||
          !b.allows(Optimization::IntegerLoops))
        break;
      b.restore(prepared);
      b.fires(Optimization::IntegerLoops);
      return b.branches.branchOnIntegers(advice->likelyIntegers,
                                         [&] { build(loop, false, mayPeel); });
    }
    if (!mayPeel || !advice->peel || b.here.loopDepth > budget::copiedLoopDepth ||
        b.size() - start.emitted.values > budget::peeledLoopSize ||
        !b.allows(Optimization::PeelLoops))
      return;
    b.restore(start);
    peeled.insert(path);
  }
  b.fires(Optimization::PeelLoops);
  // The first round may be the last, so it too must not see a constant count.
  if (loop.counter)
    b.held().back() = b.emit(Op::Opaque, b.types.integer, {b.held().back()});
  b.onPath(2, loop.body);
  if (b.isReachable())
    b.onPath(3, [&] { build(loop, maySpecialize, false); });
}

void Loops::prepare(const Plan &plan) {
  for (const auto &[name, isChanged] : plan.variables)
    b.names.take(name).isChanged |= isChanged;
  for (const ast::NameId name : plan.constants)
    b.names.fetch(name);
}

std::optional<Loops::Advice> Loops::attempt(const Loop &loop, Plan &plan) {
  Flow &flow = b.state.flow;
  const auto firstInside = static_cast<ValueId>(b.size());
  b.stack.spillTo(plan.height);
  flow.below = b.types.join(flow.below, plan.below);
  if (loop.counter)
    plan.varying.emplace(*loop.counter, b.types.integer);

  const double outerFrequency =
      std::exchange(b.frequency, std::min(b.frequency * loop.rounds, manyTimes));
  const BasicBlockId header = b.newBasicBlock();
  std::vector<ValueId> entering;
  for (const Flow::Slot slot : flow.slots()) {
    const auto varying = plan.varying.find(slot.key);
    if (varying == plan.varying.end())
      continue;
    entering.push_back(b.resolve(*slot.value));
    *slot.value = b.addParameter(header, b.types.join(varying->second, b.typeOf(entering.back())));
  }
  b.terminate(Op::Jump, entering, {header});
  b.current = header;
  Flow head = flow;

  const FunctionBuilder::Scope scope(b);
  const size_t firstTest = b.state.testedNumbers.size();
  const size_t firstLoad = b.state.loadedConstants.size();
  const unsigned popsBefore = b.state.traffic.pops;
  loop.body();
  b.frequency = outerFrequency;
  Advice advice;
  if (!b.isReachable())
    return advice;

  // A first round that fetches its operands from memory leaves them here for the others.
  advice.peel = b.state.traffic.pops != popsBefore && b.stack.height() > plan.height;
  const size_t constantsBefore = plan.constants.size();
  for (const ast::NameId name : b.state.loadedConstants.since(firstLoad))
    plan.constants.insert(name);
  const BasicBlockId last = b.current;
  if (!close(plan, head, header) || plan.constants.size() != constantsBefore)
    return std::nullopt;

  const std::vector<ValueId> &parameters = b.function.basicBlocks[header].parameters;
  const std::vector<ValueId> &repeating = b.function.terminator(last).operands;
  for (const ValueId tested : b.state.testedNumbers.since(firstTest)) {
    const auto place = std::ranges::find(parameters, b.original(tested));
    const ValueId value =
        place == parameters.end() ? b.original(tested) : entering[place - parameters.begin()];
    const Type type = b.typeOf(value);
    if (value < firstInside && type->mayBe(kind::integer) && !type->tag() &&
        std::ranges::count(advice.likelyIntegers, value) == 0)
      advice.likelyIntegers.push_back(value);
  }
  for (size_t i = 0; i < parameters.size(); ++i) {
    const Type type = b.typeOf(parameters[i]);
    advice.peel |= !type->tag() && !type->mayBe(kind::unbound) && b.typeOf(repeating[i])->tag();
  }
  return advice;
}

bool Loops::close(Plan &plan, Flow &head, BasicBlockId header) {
  Flow &flow = b.state.flow;
  TypeTable &types = b.types;
  if (b.stack.height() < plan.height) {
    plan.height = b.stack.height();
    plan.varying.clear();
    return false;
  }
  b.stack.spillTo(plan.height);
  for (const auto &[name, taken] : head.names)
    b.names.take(name);
  if (flow.names.size() > b.names.mostTaken())
    b.names.putBackAllBut([&](ast::NameId name) { return head.names.contains(name); });

  bool fits = types.flowsInto(flow.below, head.below);
  plan.below = types.join(plan.below, flow.below);
  for (const auto &[name, taken] : flow.names) {
    const auto atHead = head.names.find(name);
    if (atHead == head.names.end() || (taken.isChanged && !atHead->second.isChanged)) {
      plan.variables[name] |= taken.isChanged;
      fits = false;
    }
  }

  std::map<uint64_t, ValueId> atHead;
  for (const Flow::Slot slot : head.slots())
    atHead[slot.key] = *slot.value;
  const bool isSlow = ++plan.attempts > budget::preciseLoopAttempts;
  std::vector<ValueId> repeating;
  for (const Flow::Slot slot : flow.slots()) {
    const auto before = atHead.find(slot.key);
    if (before == atHead.end())
      continue;
    const ValueId value = b.resolve(*slot.value);
    const bool varies = plan.varying.contains(slot.key);
    if (!varies && b.original(value) == b.original(before->second))
      continue;
    repeating.push_back(value);
    const Type type = b.typeOf(value);
    if (varies && types.flowsInto(type, b.typeOf(before->second)))
      continue;
    const Type wider = varies ? types.join(b.typeOf(before->second), type) : type;
    plan.varying[slot.key] = isSlow && varies ? types.widen(wider) : wider;
    fits = false;
  }
  if (fits) {
    plan.attempts = 0;
    b.terminate(Op::Jump, std::move(repeating), {header});
  }
  return fits;
}

} // namespace stacc::ir
