#include "lib/sema/Flow.h"

#include <algorithm>

namespace stacc::sema {
namespace {

constexpr size_t maxDepth = 128;

} // namespace

ValueId Flow::make(Value value) {
  values.push_back(std::move(value));
  return nextId() - 1;
}

void Flow::narrow(ValueId id, TypeSet set) {
  TypeSet &known = values[id].shape.types;
  if (!known.mayBe(set) || known.is(set))
    return;
  trail.emplace_back(id, known);
  known = known & set;
}

bool Flow::mayHold(size_t count) const {
  return path.stack.base != Stack::Base::Nothing || path.stack.items.size() >= count;
}

void Flow::need(size_t count) {
  const int64_t fromBase = static_cast<int64_t>(count) - path.stack.height();
  if (path.stack.base == Stack::Base::Inputs && fromBase > 0)
    path.needed = std::max(path.needed, static_cast<size_t>(fromBase));
}

void Flow::reveal(Stack &stack, size_t count) {
  if (stack.items.size() >= count)
    return;
  std::vector<ValueId> drawn;
  for (size_t missing = count - stack.items.size(); missing > 0; --missing) {
    const auto index = static_cast<size_t>(stack.drawn);
    if (stack.base != Stack::Base::Nothing)
      ++stack.drawn;
    if (stack.base == Stack::Base::Inputs && index == inputs.size() && index < maxDepth)
      inputs.push_back(make({Shape::of(types::any)}));
    const bool isInput =
        stack.base == Stack::Base::Inputs && !stack.isClobbered && index < inputs.size();
    drawn.push_back(isInput ? inputs[index] : make({Shape::unknown()}));
  }
  stack.items.insert(stack.items.begin(), drawn.rbegin(), drawn.rend());
}

std::vector<ValueId> Flow::pop(size_t count) {
  reveal(count);
  Stack &stack = path.stack;
  std::vector<ValueId> popped(stack.items.end() - static_cast<ptrdiff_t>(count), stack.items.end());
  stack.items.resize(stack.items.size() - count);
  stack.lowest = std::min(stack.lowest, stack.height());
  return popped;
}

void Flow::clobber() {
  for (ValueId &item : path.stack.items)
    item = make({Shape::unknown()});
  path.stack.isClobbered = true;
}

void Flow::limitDepth() {
  if (path.stack.items.size() <= maxDepth && path.stack.drawn <= static_cast<int>(maxDepth))
    return;
  std::vector<ValueId> top = pop(std::min(path.stack.items.size(), maxDepth / 2));
  loseCount();
  path.stack.items = std::move(top);
}

Outcome Flow::backtrack(Path start, size_t mark) {
  Outcome outcome{std::exchange(path, std::move(start)), {}};
  for (; trail.size() > mark; trail.pop_back()) {
    const auto [id, earlier] = trail.back();
    outcome.narrowed.emplace(id, std::exchange(values[id].shape.types, earlier));
  }
  return outcome;
}

Shape Flow::shapeIn(const Outcome &outcome, ValueId id) const {
  Shape shape = values[id].shape;
  if (const auto found = outcome.narrowed.find(id); found != outcome.narrowed.end())
    shape.types = found->second;
  return shape;
}

void Flow::adopt(Outcome outcome) {
  if (outcome.path.stack.era == path.stack.era)
    outcome.path.stack.lowest = std::min(outcome.path.stack.lowest, path.stack.lowest);
  path = std::move(outcome.path);
  for (const auto &[id, set] : outcome.narrowed)
    narrow(id, set);
}

bool Flow::align(Stack &a, Stack &b) {
  if (a.era != b.era || a.height() != b.height())
    return false;
  reveal(a, b.items.size());
  reveal(b, a.items.size());
  a.lowest = std::min(a.lowest, b.lowest);
  return true;
}

void Flow::join(Outcome a, Outcome b, Probe probe) {
  if (a.path.isDead || b.path.isDead) {
    adopt(std::move(a.path.isDead ? b : a));
    return;
  }
  Stack &stack = a.path.stack;
  if (align(stack, b.path.stack)) {
    stack.isClobbered |= b.path.stack.isClobbered;
    for (size_t i = 0; i < stack.items.size(); ++i) {
      const ValueId other = b.path.stack.items[i];
      if (stack.items[i] == other)
        continue;
      Value joined{(shapeIn(a, stack.items[i]) | shapeIn(b, other)).probing(probe)};
      if (values[other].name == values[stack.items[i]].name)
        joined.name = values[other].name;
      stack.items[i] = make(std::move(joined));
    }
  } else {
    stack = newStack(Stack::Base::Unknown);
  }
  a.path.needed = std::min(a.path.needed, b.path.needed);
  for (auto &[id, set] : a.narrowed)
    set |= shapeIn(b, id).types;
  adopt(std::move(a));
}

bool Flow::widen(Outcome round, ValueId firstOfLoop) {
  if (round.path.isDead)
    return false;
  Stack &head = path.stack;
  Stack &end = round.path.stack;
  if (!align(head, end)) {
    const bool knewSomething = head.base != Stack::Base::Unknown || !head.items.empty();
    loseCount();
    return knewSomething;
  }

  bool changed = end.isClobbered && !head.isClobbered;
  head.isClobbered |= end.isClobbered;
  for (size_t i = 0; i < head.items.size(); ++i) {
    const ValueId id = head.items[i];
    const Shape both = values[id].shape | shapeIn(round, end.items[i]);
    const bool isOwn = id >= firstOfLoop && std::ranges::find(inputs, id) == inputs.end();
    if (id == end.items[i] || (isOwn && both == values[id].shape))
      continue;
    head.items[i] = make({both});
    changed = true;
  }
  return changed;
}

void Flow::noteWayOut() {
  if (!demand)
    demand = {path.needed, std::vector<TypeSet>(inputs.size())};
  demand->needed = std::min(demand->needed, path.needed);
  for (size_t i = 0; i < demand->types.size(); ++i)
    demand->types[i] |= typesOf(inputs[i]);
}

Summary Flow::summarize() {
  Summary summary;
  const Stack &stack = path.stack;
  if (!path.isDead) {
    noteWayOut();
    const bool isKnown = stack.base == Stack::Base::Inputs;
    summary.ending = isKnown ? Summary::Ending::Known : Summary::Ending::Unknown;
  }
  if (!demand)
    return summary;

  const bool isKnown = summary.ending == Summary::Ending::Known;
  summary.needed = std::min(demand->needed, inputs.size());
  summary.inputs.resize(isKnown ? static_cast<size_t>(stack.drawn) : summary.needed);
  for (size_t i = 0; i < summary.inputs.size(); ++i) {
    if (i < demand->types.size())
      summary.inputs[i].required = demand->types[i];
    summary.inputs[i].accepted = isKnown ? typesOf(inputs[i]) : summary.inputs[i].required;
  }
  if (!isKnown)
    return summary;

  summary.clobbers = stack.isClobbered;
  for (const ValueId id : stack.items) {
    const auto input = static_cast<size_t>(std::ranges::find(inputs, id) - inputs.begin());
    summary.outputs.push_back(
        {values[id].shape, input < summary.inputs.size() ? std::optional(input) : std::nullopt});
  }
  return summary;
}

} // namespace stacc::sema
