#include "lib/sema/Bindings.h"

#include <algorithm>
#include <utility>

namespace stacc::sema {

using namespace ast;

namespace {

bool lowersAs(const Builtin *builtin, Lowering lowering) {
  return builtin && builtin->lowering == lowering;
}

} // namespace

bool onlyPushes(const Node &node) {
  return node.kind == NodeKind::Integer || node.kind == NodeKind::Float ||
         node.kind == NodeKind::String || node.kind == NodeKind::Ident ||
         node.kind == NodeKind::Block || node.kind == NodeKind::List ||
         node.kind == NodeKind::Local;
}

Bindings::Bindings(const Program &program, BlockId main, std::span<const rt::Value> initial)
    : program(program), names(program.names.size()), blockFacts(program.blocks.size()) {
  std::vector<BlockId> roots;
  for (NameId id = 0; id < std::min(initial.size(), names.size()); ++id) {
    const auto tag = static_cast<rt::Tag>(initial[id].tag);
    if (tag == rt::Tag::Unbound)
      continue;
    std::optional<BlockId> definition;
    if (tag == rt::Tag::Block)
      definition = roots.emplace_back(reinterpret_cast<rt::Closure *>(initial[id].bits)->shape);
    if (tag == rt::Tag::Ident)
      names[program.names[rt::nameOfIdent(initial[id].bits)].symbol].isData = true;
    names[id].anyShape = Shape::of(TypeSet(tag));
    names[id].topLevelStores.push_back({0, definition, names[id].anyShape});
    names[id].isQuoted = true;
  }
  roots.push_back(main);

  for (const BlockId root : roots)
    findReachable(root);
  blockFacts[main].isTopLevel = true;
  for (const BlockId root : roots)
    scan(root);
  for (const BlockId id : reachable)
    markInPlace(program.blocks[id]);
  for (const BlockId id : reachable)
    markData(id);
  if (listsFields)
    for (const RecordType &record : program.records)
      for (const NameId field : record.fields)
        names[program.names[field].symbol].isData = true;
}

void Bindings::findReachable(BlockId root) {
  const auto use = [&](BlockId id) {
    if (blockFacts[id].uses++ == 0)
      reachable.push_back(id);
  };
  size_t next = reachable.size();
  for (use(root); next < reachable.size(); ++next) {
    for (const Node &node : program.blocks[reachable[next]].nodes) {
      if (node.holdsBlock())
        use(node.index);
      else if (node.kind == NodeKind::Ident)
        names[node.index].isQuoted = true;
    }
  }
}

/// Visits the nodes in the order in which they are written.
void Bindings::scan(BlockId root) {
  std::vector<std::pair<BlockId, size_t>> open;
  const auto enter = [&](BlockId id, uint32_t earliestRun) {
    if (std::exchange(blockFacts[id].isScanned, true))
      return;
    blockFacts[id].earliestRun = earliestRun;
    open.emplace_back(id, 0);
  };

  for (enter(root, 0); !open.empty();) {
    const BlockId id = open.back().first;
    const size_t position = open.back().second++;
    const std::vector<Node> &nodes = program.blocks[id].nodes;
    if (position == nodes.size()) {
      open.pop_back();
      continue;
    }
    const auto isStoreAt = [&](size_t at) {
      return at + 1 < nodes.size() && nodes[at].kind == NodeKind::Ident && isBind(nodes[at + 1]);
    };
    const Node &node = nodes[position];
    const BlockFacts &facts = blockFacts[id];
    if (node.holdsBlock()) {
      blockFacts[node.index].isTopLevel =
          facts.isTopLevel && node.kind == NodeKind::Run && blockFacts[node.index].uses == 1;
      const bool isDefinition = node.kind == NodeKind::Block && isStoreAt(position + 1);
      enter(node.index, facts.isTopLevel ? storesRun + isDefinition : facts.earliestRun);
    } else if (isStoreAt(position)) {
      scanStore(id, position);
      ++open.back().second;
    } else if (node.kind == NodeKind::Ident) {
      names[node.index].travels = true;
      bindsTravellers |= lowersAs(program.names[node.index].builtin, Lowering::Bind);
    } else {
      bindsTravellers |= lowersAs(node.builtin, Lowering::Bind);
    }
  }
}

void Bindings::scanStore(BlockId id, size_t position) {
  const std::vector<Node> &nodes = program.blocks[id].nodes;
  const Node &ident = nodes[position];
  std::optional<BlockId> definition;
  if (position > 0 && nodes[position - 1].kind == NodeKind::Block) {
    definition = nodes[position - 1].index;
    allDefinitions.push_back({ident.index, *definition, ident.span});
  }

  NameFacts &name = names[ident.index];
  Store store{ident.index, std::nullopt};
  if (blockFacts[id].isTopLevel) {
    store.topLevelIndex = name.topLevelStores.size();
    name.topLevelStores.push_back({++storesRun, definition, {}});
  } else {
    ++name.innerStores;
    name.innerDefinition = definition;
  }
  if (definition)
    record(store, Shape::of(types::block));
  stores.emplace(&nodes[position + 1], store);
}

void Bindings::markInPlace(const Block &block) {
  const auto mark = [&](const Node &node) {
    blockFacts[node.index].runsInPlace = blockFacts[node.index].uses == 1;
  };
  for (size_t position = 0; position < block.nodes.size(); ++position) {
    const Node &node = block.nodes[position];
    if (node.kind == NodeKind::List || node.kind == NodeKind::Run)
      mark(node);
    if (!certainBuiltin(node) || node.builtin->lowering == Lowering::Shuffle ||
        node.builtin->results() == "c")
      continue;
    if (position > 0 && block.nodes[position - 1].kind == NodeKind::List)
      markArms(*node.builtin, block.nodes[position - 1].index);
    std::string_view operands = node.builtin->operands();
    for (size_t at = position; at > 0 && operands.ends_with('c'); operands.remove_suffix(1)) {
      const Node &operand = block.nodes[--at];
      if (operand.kind == NodeKind::Block)
        mark(operand);
      else if (operand.kind != NodeKind::Ident && operand.kind != NodeKind::Local)
        break;
    }
  }
}

/// The blocks in a list that holds only literals and locals go nowhere but to the word that
/// follows.
void Bindings::markArms(const Builtin &word, BlockId id) {
  const Block &list = program.blocks[id];
  const bool hasKeys = word.lowering == Lowering::Match;
  if ((!hasKeys && word.lowering != Lowering::Cond) || !std::ranges::all_of(list.nodes, onlyPushes))
    return;
  blockFacts[id].holdsCases = hasKeys && blockFacts[id].uses == 1;
  for (size_t at = 0; at < list.nodes.size(); ++at) {
    const Node &item = list.nodes[at];
    if (item.kind == NodeKind::Block && (!hasKeys || at % 2 == 1 || at + 1 == list.nodes.size()))
      blockFacts[item.index].runsInPlace = blockFacts[item.index].uses == 1;
  }
}

void Bindings::markData(BlockId id) {
  const auto usesUpIdent = [](const Builtin *word) {
    return word && word->lowering != Lowering::Shuffle &&
           (word->operands().ends_with('c') || word->lowering == Lowering::Bind ||
            word->lowering == Lowering::At || word->lowering == Lowering::Has);
  };
  const std::vector<Node> &nodes = program.blocks[id].nodes;
  for (size_t at = 0; at < nodes.size(); ++at) {
    const Node &node = nodes[at];
    const bool isIdent = node.kind == NodeKind::Ident;
    const Builtin *word = isIdent ? program.names[node.index].builtin : node.builtin;
    listsFields |=
        word && (word->lowering == Lowering::Keys || word->lowering == Lowering::Entries);
    if (isIdent && !blockFacts[id].holdsCases &&
        (at + 1 == nodes.size() || !usesUpIdent(certainBuiltin(nodes[at + 1]))))
      names[program.names[node.index].symbol].isData = true;
  }
}

const Builtin *Bindings::certainBuiltin(const Node &node) const {
  return node.kind == NodeKind::Word && isEverBound(node.index) ? nullptr : node.builtin;
}

bool Bindings::isBind(const Node &node) const {
  if (!lowersAs(node.builtin, Lowering::Bind))
    return false;
  return node.kind == NodeKind::Builtin ||
         (!isQuoted(node.index) && program.names[node.index].fallbacks.empty());
}

bool Bindings::mayBeBound(NameId id) const {
  const NameFacts &name = names[id];
  return name.innerStores > 0 || !name.topLevelStores.empty() || (name.travels && bindsTravellers);
}

bool Bindings::isEverBound(NameId id) const {
  return mayBeBound(id) || std::ranges::any_of(program.names[id].fallbacks,
                                               [&](NameId other) { return mayBeBound(other); });
}

Meaning Bindings::resolve(NameId id, const Builtin *builtin, Time time) const {
  size_t candidates = 0;
  std::optional<BlockId> definition;
  Shape shape;
  bool isBound = false;

  const std::vector<NameId> &fallbacks = program.names[id].fallbacks;
  for (size_t i = 0; i <= fallbacks.size() && !isBound; ++i) {
    const NameFacts &name = names[i == 0 ? id : fallbacks[i - 1]];
    if (name.travels && bindsTravellers)
      return {};
    const auto &all = name.topLevelStores;
    const auto future = std::ranges::upper_bound(all, time.storesRun, {}, &TopLevelStore::time);
    isBound = future != all.begin();
    const std::span possible(future - isBound, time.isExact ? future : all.end());

    candidates += name.innerStores + possible.size();
    shape = shape | name.innerShape;
    if (name.innerStores > 0)
      definition = name.innerDefinition;
    if (!possible.empty()) {
      definition = possible[0].definition;
      shape = shape | (possible.size() == 1 ? possible[0].shape : name.anyShape);
    }
  }

  if (candidates == 0)
    return {builtin ? Meaning::Kind::Builtin : Meaning::Kind::Unbound};
  if (builtin && !isBound)
    return {};
  if (candidates == 1 && definition)
    return {Meaning::Kind::Definition, *definition};
  if (!trustsVariables || shape.types.mayBe(types::block))
    return {};
  return {Meaning::Kind::Variable, 0, shape};
}

const Bindings::Store *Bindings::findStore(const Node &node) const {
  const auto found = stores.find(&node);
  return found == stores.end() ? nullptr : &found->second;
}

Time Bindings::timeAfter(const Store &store) const {
  return {names[store.name].topLevelStores[*store.topLevelIndex].time, true};
}

bool Bindings::record(const Store &store, const Shape &shape) {
  NameFacts &name = names[store.name];
  Shape &known =
      store.topLevelIndex ? name.topLevelStores[*store.topLevelIndex].shape : name.innerShape;
  name.anyShape = name.anyShape | shape;
  const Shape before = std::exchange(known, known | shape);
  return before != known;
}

} // namespace stacc::sema
