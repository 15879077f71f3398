// A new cell is made in the husk of one that has died, even across calls and branches. That is safe
// where no path makes two cells in one husk.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Cells.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace stacc::ir {
namespace {

class Reuser {
public:
  Reuser(const Module &module, Function &function)
      : module(module), function(function), cfg(function) {}

  void run() {
    std::vector<ValueId> makes;
    for (const BasicBlock &block : function.basicBlocks) {
      for (const ValueId id : block.body) {
        if (const Instruction &value = function[id]; value.op == Op::Dismantle)
          husks[{value.type->is(kind::record), static_cast<size_t>(value.imm)}].push_back(id);
        else if (value.op == Op::Make)
          makes.push_back(id);
      }
    }
    // A cell that keeps some of a husk's items where they are has the first claim to it.
    for (const size_t fewestKept : {1, 0})
      for (const ValueId make : makes)
        if (function[make].op == Op::Make)
          findHusk(make, fewestKept);
  }

private:
  [[nodiscard]] size_t keptItems(ValueId make, ValueId husk) const {
    size_t kept = 0;
    for (size_t i = 0; i < function[make].operands.size(); ++i)
      kept += isItemOfHusk(function, function[make].operands[i], husk, i) ? 1 : 0;
    return kept;
  }

  [[nodiscard]] bool isFreeFor(ValueId husk, Place place) const {
    if (cfg.loopOf(cfg.placeOf(husk).block) != cfg.loopOf(place.block))
      return false;
    std::vector<Place> places = {place};
    const auto [first, last] = heirs.equal_range(husk);
    for (const auto &[unused, other] : std::ranges::subrange(first, last))
      places.push_back(other);
    LiveRange range(cfg, husk);
    for (const Place use : places)
      range.addUse(use);
    // Running code can change tiers at the head of a loop, and takes only true values along.
    for (BasicBlockId block = cfg.placeOf(husk).block; ++block <= place.block;)
      if (cfg.loopOf(block) == block && range.isLiveIn(block))
        return false;
    return std::ranges::none_of(places, [&](Place use) { return range.isLiveAfter(use); });
  }

  void findHusk(ValueId make, size_t fewestKept) {
    const Place place = cfg.placeOf(make);
    std::optional<ValueId> best;
    size_t candidates = 0;
    for (const ValueId husk : std::views::reverse(husks[shapeOfMade(function[make])])) {
      if (!cfg.precedes(cfg.placeOf(husk), place))
        continue;
      if (++candidates > budget::reuseCandidates)
        break;
      if (keptItems(make, husk) >= fewestKept && isFreeFor(husk, place)) {
        best = husk;
        fewestKept = keptItems(make, husk) + 1;
      }
    }
    if (!best || !module.fires(Optimization::Reuse))
      return;
    function[make].op = Op::Remake;
    function[make].operands.push_back(*best);
    heirs.emplace(*best, place);
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  std::map<CellShape, std::vector<ValueId>> husks;
  std::multimap<ValueId, Place> heirs;
};

} // namespace

void reuseCells(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::count(function.values, Op::Dismantle, &Instruction::op) > 0)
      Reuser(module, function).run();
}

} // namespace stacc::ir
