// Loops. The body is built on a guess of the state at the loop's head, and built again on a wider
// guess until the state at its end fits. Guesses are kept, so nesting costs no more than it must.
#include "lib/builder/FunctionBuilder.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

// Only small loops are worth a second copy.
constexpr size_t maxPeeledSize = 400;
constexpr size_t maxSpecializedSize = 1500;
constexpr unsigned maxCopiedDepth = 3;
constexpr uint64_t maxUnrolledCopies = 9;
constexpr size_t maxUnrolledWeight = 160;
constexpr unsigned maxPreciseAttempts = 16;

} // namespace

void FunctionBuilder::leaveUnless(ValueId flag) {
  if (!isReachable())
    return;
  if (const auto truth = knownTruth(flag)) {
    if (!*truth)
      loopExits->push_back(leave());
    return;
  }
  const auto [stay, exit] = split(flag);
  current = exit;
  function.blocks[exit].frequency = loopEntryFrequency;
  loopExits->push_back(leave());
  current = stay;
  learnTruth(flag, true);
}

/// Each round then knows its position, so short lists keep a type for each item or are never built.
bool FunctionBuilder::shouldUnroll(ValueId count, std::span<const ValueId> code) {
  const auto rounds = static_cast<uint64_t>(knownInteger(count).value_or(-1));
  if (rounds > maxUnrolledCopies / unrolledCopies || (isMain && loopDepth == 0) || isOverBudget())
    return false;
  size_t weight = 0;
  for (const ValueId value : code)
    weight += whole.inlining.weight(typeOf(value));
  return weight * rounds * unrolledCopies <= maxUnrolledWeight;
}

void FunctionBuilder::unroll(ValueId from, ValueId count,
                             const std::function<void(ValueId)> &body) {
  const int64_t rounds = *knownInteger(count);
  const uint64_t outerCopies = std::exchange(unrolledCopies, unrolledCopies * rounds);
  for (int64_t i = 0; i < rounds && isReachable(); ++i)
    onPath(i, [&] { body(integerOp(Op::Add, from, integer(i))); });
  unrolledCopies = outerCopies;
}

void FunctionBuilder::loop(double rounds, const Action &body) {
  if (!isReachable())
    return;
  spillIfTall();
  const Flow start = flow;
  Edges ends;
  Edges *const outerExits = std::exchange(loopExits, &ends);
  const double outerEntryFrequency = std::exchange(loopEntryFrequency, frequency);
  ++nesting;
  ++loopDepth;
  {
    const Scope scope(*this);
    buildLoop(rounds, body, true, true);
  }
  --loopDepth;
  --nesting;
  loopExits = outerExits;
  loopEntryFrequency = outerEntryFrequency;
  flow = start;
  merge(std::move(ends));
  loopSinceBoundary = true;
}

/// Builds the plain loop, and replaces it where that shows a way to keep types exact.
void FunctionBuilder::buildLoop(double rounds, const Action &body, bool maySpecialize,
                                bool mayPeel) {
  if (!peeledLoops.contains(path)) {
    const Checkpoint start = checkpoint();
    const LoopAdvice advice = iterate(rounds, body);
    const size_t loopSize = size() - start.mark.values;
    if (loopDepth > maxCopiedDepth)
      return;
    if (maySpecialize && !advice.likelyIntegers.empty() && loopSize <= maxSpecializedSize) {
      // The same steps give the advised values the same ids again.
      restore(start);
      prepareLoop(loopPlans[path]);
      return branch(
          areAllIntegers(advice.likelyIntegers),
          [&] {
            for (const ValueId value : advice.likelyIntegers)
              narrow(value, kind::integer);
            buildLoop(rounds, body, false, mayPeel);
          },
          [&] { buildLoop(rounds, body, false, mayPeel); });
    }
    if (!mayPeel || !advice.peel || loopSize > maxPeeledSize)
      return;
    restore(start);
    peeledLoops.insert(path);
  }
  onPath(2, body);
  if (isReachable())
    onPath(3, [&] { buildLoop(rounds, body, maySpecialize, false); });
}

ValueId FunctionBuilder::areAllIntegers(std::span<const ValueId> values) {
  ValueId all = flag(true);
  for (const ValueId value : values)
    all = integerOp(Op::BitAnd, all, hasKind(value, kind::integer));
  return all;
}

FunctionBuilder::LoopAdvice FunctionBuilder::iterate(double rounds, const Action &body) {
  LoopPlan &plan = loopPlans[path];
  if (plan.entryHeight != height())
    plan = {.entryHeight = height(), .height = height(), .below = types.never};
  const Checkpoint start = checkpoint();
  for (;; restore(start))
    if (LoopAdvice advice; tryLoop(plan, body, rounds, advice))
      return advice;
}

/// Does ahead of the loop what would otherwise be done in each round.
void FunctionBuilder::prepareLoop(const LoopPlan &plan) {
  for (const auto &[name, isChanged] : plan.variables)
    take(name).isChanged |= isChanged;
  for (const ast::NameId name : plan.constants)
    fetch(name);
}

bool FunctionBuilder::tryLoop(LoopPlan &plan, const Action &body, double rounds,
                              LoopAdvice &advice) {
  prepareLoop(plan);
  const auto firstInside = static_cast<ValueId>(size());
  spillTo(plan.height);
  flow.below = types.join(flow.below, plan.below);

  const double outerFrequency = std::exchange(frequency, std::min(frequency * rounds, manyTimes));
  const BlockId header = newBlock();
  std::vector<ValueId> entering;
  for (const Slot slot : slotsOf(flow)) {
    const auto varying = plan.varying.find(slot.key);
    if (varying == plan.varying.end())
      continue;
    entering.push_back(resolve(*slot.value));
    *slot.value = addParameter(header, types.join(varying->second, typeOf(entering.back())));
  }
  terminate(Op::Jump, entering, {header});
  current = header;
  Flow head = flow;

  const Scope scope(*this);
  const size_t firstTest = testedNumbers.size();
  const size_t firstLoad = loadedConstants.size();
  const unsigned popsBefore = traffic.pops;
  body();
  frequency = outerFrequency;
  if (!isReachable())
    return true;

  // A first round that fetches its operands from memory leaves them here for the others.
  advice.peel = traffic.pops != popsBefore && height() > plan.height;
  const size_t constantsBefore = plan.constants.size();
  plan.constants.insert(loadedConstants.begin() + static_cast<ptrdiff_t>(firstLoad),
                        loadedConstants.end());
  const BlockId last = current;
  if (!closeLoop(plan, head, header) || plan.constants.size() != constantsBefore)
    return false;

  const std::vector<ValueId> &parameters = function.blocks[header].parameters;
  const std::vector<ValueId> &repeating = function[function.blocks[last].body.back()].operands;
  const auto consider = [&](ValueId value) {
    const Type type = typeOf(value);
    if (value < firstInside && type->mayBe(kind::integer) && !type->tag() &&
        std::ranges::count(advice.likelyIntegers, value) == 0)
      advice.likelyIntegers.push_back(value);
  };
  for (const ValueId tested : std::span(testedNumbers).subspan(firstTest)) {
    const auto place = std::ranges::find(parameters, original(tested));
    consider(place == parameters.end() ? original(tested) : entering[place - parameters.begin()]);
  }
  for (size_t i = 0; i < parameters.size(); ++i) {
    const Type type = typeOf(parameters[i]);
    advice.peel |= !type->tag() && !type->mayBe(kind::unbound) && typeOf(repeating[i])->tag();
  }
  return true;
}

/// Jumps back to the head if the state fits it. Otherwise widens the plan.
bool FunctionBuilder::closeLoop(LoopPlan &plan, Flow &head, BlockId header) {
  if (height() < plan.height) {
    plan.height = height();
    plan.varying.clear();
    return false;
  }
  spillTo(plan.height);
  for (const auto &[name, taken] : head.names)
    take(name);

  bool fits = types.fits(flow.below, head.below);
  plan.below = types.join(plan.below, flow.below);
  for (const auto &[name, taken] : flow.names) {
    const auto atHead = head.names.find(name);
    if (atHead == head.names.end() || (taken.isChanged && !atHead->second.isChanged)) {
      plan.variables[name] |= taken.isChanged;
      fits = false;
    }
  }

  std::map<uint64_t, ValueId> atHead;
  for (const Slot slot : slotsOf(head))
    atHead[slot.key] = *slot.value;
  const bool isSlow = ++plan.attempts > maxPreciseAttempts;
  std::vector<ValueId> repeating;
  for (const Slot slot : slotsOf(flow)) {
    const auto before = atHead.find(slot.key);
    if (before == atHead.end())
      continue;
    const ValueId value = resolve(*slot.value);
    const bool varies = plan.varying.contains(slot.key);
    if (!varies && original(value) == original(before->second))
      continue;
    repeating.push_back(value);
    if (varies && types.fits(typeOf(value), typeOf(before->second)))
      continue;
    const Type wider = varies ? types.join(typeOf(before->second), typeOf(value)) : typeOf(value);
    plan.varying[slot.key] = isSlow && varies ? types.join(wider, types.flatten(wider)) : wider;
    fits = false;
  }
  if (fits) {
    plan.attempts = 0;
    terminate(Op::Jump, std::move(repeating), {header});
  }
  return fits;
}

} // namespace stacc::ir
