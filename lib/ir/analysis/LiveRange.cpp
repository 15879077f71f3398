#include "lib/ir/analysis/LiveRange.h"

#include <algorithm>

namespace stacc::ir {

void LiveRange::addUse(Place use) {
  int32_t &last = lastUses.try_emplace(use.block, use.position).first->second;
  last = std::max(last, use.position);
  if (use.block == home)
    return;
  for (std::vector<BasicBlockId> pending = {use.block}; !pending.empty();) {
    const BasicBlockId block = pending.back();
    pending.pop_back();
    if (block < first() || isLiveIn(block))
      continue;
    liveIn.resize(std::max<size_t>(liveIn.size(), block - first() + 1));
    liveIn[block - first()] = true;
    for (const BasicBlockId predecessor : cfg.predecessors(block))
      pending.push_back(predecessor);
  }
}

bool LiveRange::isLiveOut(BasicBlockId block) const {
  return std::ranges::any_of(cfg.function.basicBlocks[block].successors,
                             [&](BasicBlockId successor) { return isLiveIn(successor); });
}

bool LiveRange::isLiveAfter(Place place) const {
  const auto last = lastUses.find(place.block);
  return (last != lastUses.end() && last->second > place.position) || isLiveOut(place.block);
}

std::vector<BasicBlockId> LiveRange::blocksThatDropIt() const {
  std::vector<BasicBlockId> dropping;
  const auto visit = [&](BasicBlockId block) {
    const std::vector<BasicBlockId> &sides = cfg.function.basicBlocks[block].successors;
    if (sides.size() == 2 && isLiveIn(sides[0]) != isLiveIn(sides[1]))
      dropping.push_back(isLiveIn(sides[0]) ? sides[1] : sides[0]);
  };
  visit(home);
  for (size_t distance = 0; distance < liveIn.size(); ++distance)
    if (liveIn[distance])
      visit(static_cast<BasicBlockId>(first() + distance));
  return dropping;
}

std::vector<std::vector<Place>> usesOfReferences(const Function &function) {
  std::vector<std::vector<Place>> uses(function.values.size());
  for (BasicBlockId block = {}; block < function.basicBlocks.size(); ++block) {
    for (int32_t position = 0; const ValueId user : function.basicBlocks[block].body) {
      for (const ValueId operand : function[user].operands)
        if (function[operand].isCounted())
          uses[function.original(operand)].push_back({block, position});
      ++position;
    }
  }
  return uses;
}

void redirectUses(Function &function, const Cfg &cfg, std::span<const Place> uses, ValueId old,
                  ValueId fresh, Place place, std::vector<ValueId> &added) {
  std::map<Type, ValueId> forms = {{function[fresh].type, fresh}};
  for (const Place use : uses) {
    if (!cfg.precedes(place, use))
      continue;
    for (size_t i = 0; i < function[cfg.at(use)].operands.size(); ++i) {
      const ValueId form = function[cfg.at(use)].operands[i];
      if (function.original(form) != old || cfg.precedes(place, cfg.placeOf(form)))
        continue;
      const auto [replacement, isNew] = forms.try_emplace(function[form].type);
      if (isNew)
        added.push_back(
            replacement->second = function.add(
                {Op::Narrow, function[form].type, {fresh}, 0, nullptr, function[fresh].site}));
      function[cfg.at(use)].operands[i] = replacement->second;
    }
  }
}

} // namespace stacc::ir
