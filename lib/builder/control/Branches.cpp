#include "lib/builder/control/Branches.h"

#include "lib/builder/FunctionBuilder.h"

#include <algorithm>

namespace stacc::ir {

std::pair<BasicBlockId, BasicBlockId> Branches::split(ValueId flag) {
  const BasicBlockId ifTrue = b.newBasicBlock();
  const BasicBlockId ifFalse = b.newBasicBlock();
  b.terminate(Op::Branch, {flag}, {ifTrue, ifFalse});
  return {ifTrue, ifFalse};
}

Edge Branches::leave() {
  Edge edge{b.current, b.state.flow};
  if (b.isReachable())
    for (const Flow::Slot slot : edge.flow.slots())
      *slot.value = b.resolve(*slot.value);
  b.current = none;
  return edge;
}

void Branches::resume(const Edge &edge) {
  b.current = edge.from;
  b.state.flow = edge.flow;
}

void Branches::merge(std::vector<Edge> edges) {
  std::erase_if(edges, [](const Edge &edge) { return edge.from == none; });
  b.current = none;
  if (edges.size() <= 1) {
    if (!edges.empty())
      resume(edges[0]);
    return;
  }

  // Bring all to one shape: the lowest height, and every name that any has taken.
  size_t commonHeight = SIZE_MAX;
  std::map<ast::NameId, bool> isChanged;
  for (const Edge &edge : edges) {
    commonHeight = std::min(commonHeight, edge.flow.stack.size());
    for (const auto &[name, taken] : edge.flow.names)
      isChanged[name] |= taken.isChanged;
  }
  // If those are too many, then only the ones that all have.
  if (isChanged.size() > b.names.mostTaken())
    std::erase_if(isChanged, [&](const auto &entry) {
      return !std::ranges::all_of(
          edges, [&](const Edge &edge) { return edge.flow.names.contains(entry.first); });
    });
  Type below = b.types.never;
  std::vector<std::vector<Flow::Slot>> incoming;
  for (Edge &edge : edges) {
    resume(edge);
    b.stack.spillTo(commonHeight);
    b.names.putBackAllBut([&](ast::NameId name) { return isChanged.contains(name); });
    for (const auto &[name, changed] : isChanged)
      b.names.take(name).isChanged = changed;
    below = b.types.join(below, b.state.flow.below);
    edge = {b.current, b.state.flow};
    incoming.push_back(edge.flow.slots());
  }

  const BasicBlockId target = b.newBasicBlock();
  std::vector<std::vector<ValueId>> arguments(edges.size());
  const std::vector<Flow::Slot> merged = b.state.flow.slots();
  for (size_t i = 0; i < merged.size(); ++i) {
    const ValueId first = *incoming[0][i].value;
    bool isSame = true;
    bool hasSameOrigin = true;
    Type type = b.types.never;
    for (const std::vector<Flow::Slot> &slots : incoming) {
      isSame &= *slots[i].value == first;
      hasSameOrigin &= b.original(*slots[i].value) == b.original(first);
      type = b.types.join(type, b.typeOf(*slots[i].value));
    }
    if (hasSameOrigin && (isSame || type == b.typeOf(b.resolve(b.original(first))))) {
      *merged[i].value = isSame ? first : b.original(first);
      continue;
    }
    *merged[i].value = b.addParameter(target, type);
    for (size_t e = 0; e < edges.size(); ++e)
      arguments[e].push_back(*incoming[e][i].value);
  }
  for (size_t e = 0; e < edges.size(); ++e) {
    b.current = edges[e].from;
    b.terminate(Op::Jump, std::move(arguments[e]), {target});
  }
  b.current = target;
  b.state.flow.below = below;
}

void Branches::branch(ValueId flag, Action ifTrue, Action ifFalse) {
  if (!b.isReachable())
    return;
  if (const auto truth = b.knownTruth(flag))
    return b.onPath(*truth, *truth ? ifTrue : ifFalse);
  b.stack.spillIfTall();
  const auto [trueBlock, falseBlock] = split(flag);
  const Flow start = b.state.flow;
  std::vector<Edge> edges;
  ++b.here.nesting;
  for (const bool truth : {true, false}) {
    const FunctionBuilder::Scope scope(b);
    b.current = truth ? trueBlock : falseBlock;
    b.state.flow = start;
    b.learnTruth(flag, truth);
    b.onPath(truth, truth ? ifTrue : ifFalse);
    edges.push_back(leave());
  }
  --b.here.nesting;
  b.state.flow = start;
  merge(std::move(edges));
}

void Branches::branchOnIntegers(Values values, Action code) {
  ValueId areIntegers = b.flag(true);
  for (const ValueId value : values)
    areIntegers = b.integerOp(Op::BitAnd, areIntegers, b.hasKind(value, kind::integer));
  const auto asIntegers = [&] {
    for (const ValueId value : values)
      b.narrow(value, kind::integer);
    code();
  };
  branch(areIntegers, asIntegers, code);
}

} // namespace stacc::ir
