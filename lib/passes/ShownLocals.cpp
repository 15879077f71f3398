// What a debugger sees of locals must cost no copy, and must never be an object that has gone.
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool isForDebugger(const Instruction &instruction) {
  return instruction.op == Op::ShowLocal || instruction.op == Op::KeepAlive;
}

bool showsLocals(const Function &function) {
  return std::ranges::any_of(function.values, isForDebugger);
}

void letGoOfUpdatedLocals(const Module &module, Function &function) {
  const Cfg cfg(function);
  const std::vector<Use> demands = findUses(module, function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  std::set<ValueId> removed;
  for (ValueId value = {}; value < uses.size(); ++value) {
    if (demands[value] != Use::Updates || function[value].isConstant() || uses[value].empty())
      continue;
    LiveRange needed(cfg, value);
    for (const Place use : uses[value])
      if (!isForDebugger(function[cfg.at(use)]))
        needed.addUse(use);
    std::map<int64_t, Place> shown;
    for (const Place use : uses[value]) {
      Instruction &user = function[cfg.at(use)];
      if (!isForDebugger(user))
        continue;
      if (user.op == Op::ShowLocal && needed.isLiveAfter(use)) {
        // Once is enough, and a use between the read of an item and its store would cost a copy.
        if (const auto last = shown.find(user.imm);
            last != shown.end() && cfg.precedes(last->second, use))
          removed.insert(cfg.at(use));
        else
          shown[user.imm] = use;
        continue;
      }
      std::erase_if(user.operands, [&](ValueId form) { return function.original(form) == value; });
    }
  }
  for (BasicBlock &block : function.basicBlocks)
    std::erase_if(block.body, [&](ValueId id) { return removed.contains(id); });
}

/// The places before which the value must be hidden.
std::vector<Place> deathsOf(const Cfg &cfg, ValueId value, std::span<const Place> uses) {
  LiveRange range(cfg, value);
  for (const Place use : uses)
    range.addUse(use);
  std::vector<Place> deaths;
  for (const Place use : uses)
    if (!range.isLiveAfter(use))
      deaths.push_back({use.block, use.position + isForDebugger(cfg.function[cfg.at(use)])});
  // Code that only reports an error releases nothing.
  for (const BasicBlockId block : range.blocksThatDropIt())
    if (!cfg.function.isDoomed(cfg.function.basicBlocks[block]))
      deaths.push_back({block, 0});
  return deaths;
}

void hideDeadLocals(const Module &module, Function &function) {
  const Cfg cfg(function);
  const std::vector<bool> isLasting = findLasting(function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  std::map<std::pair<BasicBlockId, int32_t>, std::vector<Instruction>, std::greater<>> additions;
  for (ValueId value = {}; value < uses.size(); ++value) {
    // A site for each local that shows it, in each frame.
    std::map<std::pair<int64_t, SiteId>, SiteId> shown;
    for (const Place use : uses[value])
      if (const Instruction &user = function[cfg.at(use)]; user.op == Op::ShowLocal)
        shown[{user.imm, user.site < inheritedSite ? module.sites[user.site].caller : noSite}] =
            user.site;
    if (shown.empty() || isLasting[value])
      continue;
    for (const Place death : deathsOf(cfg, value, uses[value]))
      for (const auto &[slot, site] : shown)
        additions[{death.block, death.position}].push_back(
            {Op::ShowLocal, nullptr, {}, slot.first, nullptr, site});
  }
  // The last first, so that the positions of the others hold.
  for (const auto &[place, instructions] : additions) {
    std::vector<ValueId> &body = function.basicBlocks[place.first].body;
    for (const Instruction &hiding : instructions)
      body.insert(body.begin() + place.second, function.add(hiding));
  }
}

} // namespace

void letGoOfUpdatedLocals(Module &module) {
  for (Function &function : module.functions)
    if (showsLocals(function))
      letGoOfUpdatedLocals(module, function);
}

void hideDeadLocals(Module &module) {
  for (Function &function : module.functions)
    if (showsLocals(function))
      hideDeadLocals(module, function);
}

} // namespace stacc::ir
