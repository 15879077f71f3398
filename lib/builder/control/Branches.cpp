#include "lib/builder/control/Branches.h"

#include "lib/builder/FunctionBuilder.h"

#include <algorithm>

namespace stacc::ir {
namespace {

struct SharedName {
  ast::NameId id = 0;
  bool isChanged = false;
  size_t holders = 1;
};

/// In order: each name that any edge has taken, or if those are too many, each that all have.
std::vector<SharedName> namesToShare(const std::vector<Edge> &edges, size_t most) {
  std::vector<SharedName> names;
  for (const Edge &edge : edges) {
    auto place = names.begin();
    for (const auto &[id, taken] : edge.flow.names) {
      while (place != names.end() && place->id < id)
        ++place;
      if (place != names.end() && place->id == id)
        ++place->holders;
      else
        place = names.insert(place, {id});
      place->isChanged |= taken.isChanged;
    }
  }
  if (names.size() > most)
    std::erase_if(names, [&](const SharedName &name) { return name.holders < edges.size(); });
  return names;
}

} // namespace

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

  // Bring all to one shape: the lowest height, and the same names taken.
  size_t commonHeight = SIZE_MAX;
  for (const Edge &edge : edges)
    commonHeight = std::min(commonHeight, edge.flow.stack.size());
  const std::vector<SharedName> names = namesToShare(edges, b.names.mostTaken());
  Type below = b.types.never;
  std::vector<std::vector<Flow::Slot>> incoming;
  for (Edge &edge : edges) {
    b.current = edge.from;
    b.state.flow = std::move(edge.flow);
    b.stack.spillTo(commonHeight);
    const auto idOf = [](const auto &entry) { return entry.first; };
    if (!std::ranges::equal(b.state.flow.names, names, {}, idOf, &SharedName::id)) {
      b.names.putBackAllBut([&](ast::NameId name) {
        return std::ranges::binary_search(names, name, {}, &SharedName::id);
      });
      for (const SharedName &name : names)
        b.names.take(name.id);
    }
    for (auto name = names.begin(); auto &[id, taken] : b.state.flow.names)
      taken.isChanged = name++->isChanged;
    below = b.types.join(below, b.state.flow.below);
    edge = {b.current, std::move(b.state.flow)};
    incoming.push_back(edge.flow.slots());
  }

  b.state.flow = edges.back().flow;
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
