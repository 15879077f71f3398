// In `m i  m i at j x set  set`, the row cannot be updated in place while `m` holds it. But the
// outer `set` is about to overwrite that item, so `m` can let go of it as soon as nothing else
// reads `m`.
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/ir/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool isStore(const Instruction &instruction) {
  return instruction.op == Op::ListSet || instruction.calls(ast::Primitive::DictSet);
}

/// The earliest place between a look-up and its store after which nothing else needs the container.
std::optional<Place> earliestVacancy(const Cfg &cfg, Place lookUp, Place store,
                                     const LiveRange &otherUses) {
  std::optional<Place> best;
  for (BlockId block = store.block;; block = cfg.dominator(block)) {
    const int32_t first = block == lookUp.block ? lookUp.position : -1;
    const auto size = static_cast<int32_t>(cfg.function.blocks[block].body.size());
    const bool isInSameLoop = cfg.loopOf(block) == cfg.loopOf(store.block);
    for (int32_t after = (block == store.block ? store.position : size - 1) - 1; after >= first;
         --after) {
      if (otherUses.isLiveAfter({block, after}))
        return best;
      if (isInSameLoop)
        best = {block, after};
    }
    if (block == lookUp.block)
      return best;
  }
}

void vacateUpdatedItems(const Module &module, Function &function) {
  if (std::ranges::none_of(function.values, isStore))
    return;
  const Cfg cfg(function);
  const std::vector<Use> itemUses = findUses(module, function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  const auto at = [&](Place place) { return function.blocks[place.block].body[place.position]; };

  std::vector<std::pair<Place, ValueId>> vacancies;
  for (ValueId id = 0; id < uses.size(); ++id) {
    const Place store = cfg.placeOf(id);
    if (store.block == none || !isStore(function[id]))
      continue;
    const ValueId container = function[id].operands[0];
    const ValueId key = function[id].operands[1];
    const ValueId whole = function.original(container);
    const auto lookUp = std::ranges::find_if(uses[whole], [&](Place use) {
      const Instruction &user = function[at(use)];
      return (user.op == Op::ListAt || user.op == Op::DictFind) &&
             itemUses[at(use)] == Use::Updates && user.operands[0] == container &&
             user.operands[1] == key && cfg.precedes(use, store);
    });
    if (lookUp == uses[whole].end() || function[whole].isFloating())
      continue;
    LiveRange otherUses(cfg, whole);
    for (const Place use : uses[whole])
      if (at(use) != id)
        otherUses.addUse(use);
    if (const auto place = earliestVacancy(cfg, *lookUp, store, otherUses))
      vacancies.emplace_back(*place, id);
  }

  // From the last to the first, so that positions stay good.
  std::ranges::sort(vacancies, std::greater(), [](const auto &entry) {
    return std::pair(entry.first.position, entry.second);
  });
  for (const auto &[place, store] : vacancies) {
    Instruction vacate = function[store];
    vacate.operands.pop_back();
    vacate.type = function[vacate.operands[0]].type;
    if (vacate.op == Op::ListSet) {
      vacate.op = Op::ListVacate;
      function[store].imm = 1;
    } else {
      vacate.callee = &ast::primitive(ast::Primitive::DictVacate);
    }
    const ValueId vacated = function.add(std::move(vacate));
    function[store].operands[0] = vacated;
    std::vector<ValueId> &body = function.blocks[place.block].body;
    body.insert(body.begin() + place.position + 1, vacated);
  }
}

} // namespace

void vacateUpdatedItems(Module &module) {
  for (Function &function : module.functions)
    vacateUpdatedItems(module, function);
}

} // namespace stacc::ir
