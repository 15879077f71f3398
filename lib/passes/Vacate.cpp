// An item cannot be updated in place while its container holds it. So where the container is sure
// never to show that item again, the item is moved out:
//
// - in `m i  m i at j x set  set`, as soon as nothing but the outer `set` needs `m`;
// - in a loop over a list that nothing needs afterwards, as each round reaches it.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool isLookUp(const Instruction &instruction) {
  return instruction.op == Op::ListAt || instruction.op == Op::DictFind;
}

class Vacater {
public:
  Vacater(const Module &module, Function &function)
      : module(module), function(function), cfg(function), demands(findUses(module, function)),
        uses(usesOfReferences(function)) {}

  /// Rewrites one look-up that is not in `done`, and adds those that it has considered.
  bool rewriteOne(std::set<ValueId> &done) {
    for (ValueId id = {}; id < uses.size(); ++id) {
      if (!isLookUp(function[id]) || demands[id] != Use::Updates || !done.insert(id).second)
        continue;
      const Op source = function[function.original(function[id].operands[0])].op;
      if (source != Op::Literal && source != Op::LoadName && (vacateForStores(id) || drain(id)))
        return true;
    }
    return false;
  }

private:
  void insertAfter(Place place, std::span<const ValueId> values) {
    std::vector<ValueId> &body = function.basicBlocks[place.block].body;
    body.insert(body.begin() + place.position + 1, values.begin(), values.end());
  }

  [[nodiscard]] LiveRange rangeWithout(ValueId container, ValueId user) const {
    LiveRange range(cfg, function.original(container));
    for (const Place use : uses[function.original(container)])
      if (cfg.at(use) != user)
        range.addUse(use);
    return range;
  }

  /// The earliest place between a look-up and a store after which the container has no other use.
  [[nodiscard]] std::optional<Place> earliestVacancy(Place lookUp, Place store) const {
    const LiveRange otherUses = rangeWithout(function[cfg.at(store)].operands[0], cfg.at(store));
    std::optional<Place> best;
    for (BasicBlockId block = store.block;; block = cfg.dominator(block)) {
      const int32_t first = block == lookUp.block ? lookUp.position : -1;
      const auto size = static_cast<int32_t>(function.basicBlocks[block].body.size());
      for (int32_t after = (block == store.block ? store.position : size - 1) - 1; after >= first;
           --after) {
        if (otherUses.isLiveAfter({block, after}))
          return best;
        if (cfg.loopOf(block) == cfg.loopOf(store.block))
          best = {block, after};
      }
      if (block == lookUp.block)
        return best;
    }
  }

  bool vacateForStores(ValueId lookUp) {
    const std::vector<ValueId> where = function[lookUp].operands;
    std::vector<std::pair<Place, std::vector<ValueId>>> insertions;
    for (const Place use : uses[function.original(where[0])]) {
      const ValueId store = cfg.at(use);
      const bool isStore =
          function[store].op == Op::ListSet || function[store].calls(ast::Primitive::DictSet);
      if (isStore && std::ranges::equal(where, std::span(function[store].operands).first(2)) &&
          cfg.precedes(cfg.placeOf(lookUp), use))
        if (const auto place = earliestVacancy(cfg.placeOf(lookUp), use);
            place && module.fires(Optimization::Vacating))
          insertions.emplace_back(*place, vacate(lookUp, store, *place));
    }
    // No path has two of these stores, so no block has two insertions.
    for (const auto &[place, values] : insertions)
      insertAfter(place, values);
    return !insertions.empty();
  }

  /// Gives the instructions that must follow `place`.
  std::vector<ValueId> vacate(ValueId lookUp, ValueId store, Place place) {
    const Instruction item = function[lookUp];
    const Type type = function[item.operands[0]].type;
    const SiteId site = function[store].site;
    if (item.op == Op::DictFind) {
      const ValueId dict = function.add({Op::CallRuntime, type, item.operands, 0,
                                         &ast::primitive(ast::Primitive::DictVacate), site});
      function[store].operands[0] = dict;
      return {dict};
    }
    const ValueId list =
        function.add({Op::ListUnshare, type, {item.operands[0]}, 0, nullptr, site});
    const ValueId moved =
        function.add({Op::ListVacate, item.type, {list, item.operands[1]}, 0, nullptr, site});
    function[store].operands[0] = list;
    function[store].imm = 1;

    // Later uses take the moved item, so the one that was looked up needs no count.
    std::vector<ValueId> added = {list, moved};
    std::map<ValueId, ValueId> replacements = {{lookUp, moved}};
    for (const Place use : uses[lookUp]) {
      if (!cfg.precedes(place, use))
        continue;
      for (size_t i = 0; i < function[cfg.at(use)].operands.size(); ++i) {
        const ValueId old = function[cfg.at(use)].operands[i];
        if (function.original(old) != lookUp || cfg.precedes(place, cfg.placeOf(old)))
          continue;
        const auto [replacement, isNew] = replacements.try_emplace(old);
        if (isNew)
          added.push_back(replacement->second = function.add(
                              {Op::Narrow, function[old].type, {moved}, 0, nullptr, site}));
        function[cfg.at(use)].operands[i] = replacement->second;
      }
    }
    return added;
  }

  /// The one jump into the loop, if `index` goes up with each of its rounds.
  [[nodiscard]] std::optional<Place> entryOfLoopCountedBy(ValueId index,
                                                          BasicBlockId header) const {
    if (function[index].op != Op::Parameter || cfg.placeOf(index).block != header)
      return std::nullopt;
    const std::vector<ValueId> &parameters = function.basicBlocks[header].parameters;
    const auto slot = std::ranges::find(parameters, index) - parameters.begin();
    for (const BasicBlockId latch : cfg.predecessors(header).subspan(1)) {
      const Instruction &next = function[function.terminator(latch).operands[slot]];
      if (latch < header || next.op != Op::Successor || next.operands[0] != index)
        return std::nullopt;
    }
    return cfg.placeOf(function.basicBlocks[cfg.predecessors(header)[0]].body.back());
  }

  bool drain(ValueId lookUp) {
    const Instruction item = function[lookUp];
    const BasicBlockId header = cfg.loopOf(cfg.placeOf(lookUp).block);
    if (!item.readsEveryItem() || header == none)
      return false;
    const std::optional<Place> entry = entryOfLoopCountedBy(item.operands[1], header);
    const ValueId source = function.original(item.operands[0]);
    if (!entry || !cfg.precedes(cfg.placeOf(item.operands[0]), *entry) ||
        cfg.loopOf(cfg.placeOf(source).block) != cfg.loopOf(entry->block) ||
        hasTrait(function[source].op, Projection) ||
        rangeWithout(source, lookUp).isLiveIn(header) || !module.fires(Optimization::Draining))
      return false;
    const ValueId list = function.add({Op::ListUnshare,
                                       function[item.operands[0]].type,
                                       {item.operands[0]},
                                       0,
                                       nullptr,
                                       item.site});
    insertAfter({entry->block, entry->position - 1}, {&list, 1});
    function[lookUp].op = Op::ListVacate;
    function[lookUp].operands[0] = list;
    return true;
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<Use> demands;
  const std::vector<std::vector<Place>> uses;
};

} // namespace

void vacateUpdatedItems(Module &module) {
  for (Function &function : module.functions) {
    const auto givesObject = [](const Instruction &value) {
      return isLookUp(value) && value.isCounted();
    };
    if (std::ranges::none_of(function.values, givesObject))
      continue;
    std::set<ValueId> done;
    for (unsigned i = 0; i < budget::vacatedItems && Vacater(module, function).rewriteOne(done);
         ++i) {
    }
  }
}

} // namespace stacc::ir
