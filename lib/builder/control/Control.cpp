// Branches, and the merging of compile-time states where control joins.
#include "lib/builder/FunctionBuilder.h"

#include <algorithm>

namespace stacc::ir {

std::vector<FunctionBuilder::Slot> FunctionBuilder::slotsOf(Flow &flow) {
  constexpr uint64_t heldKeys = uint64_t{1} << 32;
  constexpr uint64_t nameKeys = uint64_t{2} << 32;
  std::vector<Slot> slots;
  slots.reserve(flow.stack.size() + flow.held.size() + flow.names.size());
  for (size_t i = 0; i < flow.stack.size(); ++i)
    slots.push_back({i, &flow.stack[i]});
  for (size_t i = 0; i < flow.held.size(); ++i)
    slots.push_back({heldKeys + i, &flow.held[i]});
  for (auto &[name, taken] : flow.names)
    slots.push_back({nameKeys + name, &taken.value});
  return slots;
}

ValueId FunctionBuilder::popHeld() {
  const ValueId value = flow.held.back();
  flow.held.pop_back();
  return isReachable() ? resolve(value) : nothing;
}

std::pair<BlockId, BlockId> FunctionBuilder::split(ValueId flag) {
  const BlockId ifTrue = newBlock();
  const BlockId ifFalse = newBlock();
  terminate(Op::Branch, {flag}, {ifTrue, ifFalse});
  return {ifTrue, ifFalse};
}

/// Sets control aside, to be resumed when it is known where it goes.
FunctionBuilder::Edge FunctionBuilder::leave() {
  Edge edge{current, flow};
  if (isReachable())
    for (const Slot slot : slotsOf(edge.flow))
      *slot.value = resolve(*slot.value);
  current = none;
  return edge;
}

void FunctionBuilder::resume(const Edge &edge) {
  current = edge.block;
  flow = edge.flow;
}

void FunctionBuilder::merge(Edges edges) {
  std::erase_if(edges, [](const Edge &edge) { return edge.block == none; });
  current = none;
  if (edges.size() <= 1) {
    if (!edges.empty())
      resume(edges[0]);
    return;
  }

  // Bring all to one shape: the lowest height, and every name that any has taken.
  size_t commonHeight = none;
  std::map<ast::NameId, bool> isChanged;
  for (const Edge &edge : edges) {
    commonHeight = std::min(commonHeight, edge.flow.stack.size());
    for (const auto &[name, taken] : edge.flow.names)
      isChanged[name] |= taken.isChanged;
  }
  Type below = types.never;
  std::vector<std::vector<Slot>> incoming;
  for (Edge &edge : edges) {
    resume(edge);
    spillTo(commonHeight);
    for (const auto &[name, changed] : isChanged)
      take(name).isChanged = changed;
    below = types.join(below, flow.below);
    edge = {current, flow};
    incoming.push_back(slotsOf(edge.flow));
  }

  const BlockId target = newBlock();
  std::vector<std::vector<ValueId>> arguments(edges.size());
  const std::vector<Slot> merged = slotsOf(flow);
  for (size_t i = 0; i < merged.size(); ++i) {
    const ValueId first = *incoming[0][i].value;
    bool isSame = true;
    bool hasSameOrigin = true;
    Type type = types.never;
    for (const std::vector<Slot> &slots : incoming) {
      isSame &= *slots[i].value == first;
      hasSameOrigin &= original(*slots[i].value) == original(first);
      type = types.join(type, typeOf(*slots[i].value));
    }
    if (hasSameOrigin && (isSame || type == typeOf(resolve(original(first))))) {
      *merged[i].value = isSame ? first : original(first);
      continue;
    }
    *merged[i].value = addParameter(target, type);
    for (size_t e = 0; e < edges.size(); ++e)
      arguments[e].push_back(*incoming[e][i].value);
  }
  for (size_t e = 0; e < edges.size(); ++e) {
    current = edges[e].block;
    terminate(Op::Jump, std::move(arguments[e]), {target});
  }
  current = target;
  flow.below = below;
}

void FunctionBuilder::branch(ValueId flag, const Action &ifTrue, const Action &ifFalse) {
  if (!isReachable())
    return;
  if (const auto truth = knownTruth(flag))
    return onPath(*truth, *truth ? ifTrue : ifFalse);
  spillIfTall();
  const auto [trueBlock, falseBlock] = split(flag);
  const Flow start = flow;
  Edges edges;
  ++nesting;
  for (const bool truth : {true, false}) {
    const Scope scope(*this);
    current = truth ? trueBlock : falseBlock;
    flow = start;
    learnTruth(flag, truth);
    onPath(truth, truth ? ifTrue : ifFalse);
    edges.push_back(leave());
  }
  --nesting;
  flow = start;
  merge(std::move(edges));
}

ValueId FunctionBuilder::choose(ValueId flag, const Computation &ifTrue,
                                const Computation &ifFalse) {
  flow.held.push_back(nothing);
  const auto holding = [&](const Computation &compute) {
    return [&] {
      const ValueId value = compute();
      flow.held.back() = value;
    };
  };
  branch(flag, holding(ifTrue), holding(ifFalse));
  return popHeld();
}

ValueId FunctionBuilder::chooseByKind(ValueId value, Kinds kinds,
                                      const std::function<ValueId(ValueId)> &ifSo,
                                      const std::function<ValueId(ValueId)> &otherwise) {
  const auto narrowedFor = [&](Kinds these, const std::function<ValueId(ValueId)> &compute) {
    const ValueId narrowed = narrow(value, these);
    return isReachable() ? compute(narrowed) : nothing;
  };
  return choose(
      hasKind(value, kinds), [&] { return narrowedFor(kinds, ifSo); },
      [&] { return narrowedFor(kind::allBut(kinds), otherwise); });
}

FunctionBuilder::Checkpoint FunctionBuilder::checkpoint() const {
  return {mark(), flow, failures ? failures->size() : 0, loopExits ? loopExits->size() : 0};
}

void FunctionBuilder::restore(const Checkpoint &checkpoint) {
  rewind(checkpoint.mark);
  flow = checkpoint.flow;
  if (failures)
    failures->resize(checkpoint.failures);
  if (loopExits)
    loopExits->resize(checkpoint.loopExits);
  std::erase_if(testedNumbers, [&](ValueId value) { return value >= size(); });
}

} // namespace stacc::ir
