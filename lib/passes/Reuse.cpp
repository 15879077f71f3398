// A record that is read for the last time before a like one is made hands over its block.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace stacc::ir {
namespace {

class Reuser {
public:
  Reuser(const Module &module, Function &function)
      : module(module), function(function), cfg(function), isLasting(findLasting(function)),
        demands(findUses(module, function)), uses(usesOfReferences(function)) {}

  void run() {
    for (const BasicBlock &block : function.basicBlocks) {
      for (const auto *values : {&block.parameters, &block.body}) {
        for (const ValueId id : *values) {
          if (function[id].op == Op::MakeList)
            findDonor(id);
          if (mayDonate(id))
            records.push_back(id);
        }
      }
    }
  }

private:
  [[nodiscard]] bool mayDonate(ValueId id) const {
    const Instruction &value = function[id];
    // A list is unshared to have items moved out, and only the runtime knows to skip the gaps.
    return value.isCounted() && value.type->hasFixedLayout() && !isLasting[id] &&
           !hasTrait(value.op, Projection) && value.op != Op::ListUnshare;
  }

  /// Whether the record can wait for that place without making anything shared.
  [[nodiscard]] bool canWait(ValueId record, Place until) const {
    LiveRange range(cfg, record);
    range.addUse(until);
    for (const Place use : uses[record])
      range.addUse(use);
    const auto isHindered = [&](Place use) {
      if (!range.isLiveAfter(use))
        return false;
      const Instruction &user = function[cfg.at(use)];
      if (hasTrait(user.op, Projection))
        return demands[cfg.at(use)] == Use::Updates;
      for (size_t i = 0; i < user.operands.size(); ++i)
        if (user.operands[i] == record && module.consumes(user, i))
          return true;
      return false;
    };
    return !range.isLiveAfter(until) && std::ranges::none_of(uses[record], isHindered);
  }

  void findDonor(ValueId id) {
    Instruction &made = function[id];
    const Place place = cfg.placeOf(id);
    for (const ValueId record :
         records | std::views::reverse | std::views::take(budget::reuseCandidates)) {
      if (function[record].type->hasLayoutOf(made.type) &&
          cfg.precedes(cfg.placeOf(record), place) &&
          std::ranges::count(made.operands, record) == 0 && canWait(record, place) &&
          module.fires(Optimization::Reuse)) {
        made.op = Op::RemakeList;
        made.operands.push_back(record);
        uses[record].push_back(place);
        return;
      }
    }
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<bool> isLasting;
  const std::vector<Use> demands;
  std::vector<std::vector<Place>> uses;
  /// Those that are owned, in order.
  std::vector<ValueId> records;
};

} // namespace

void reuseCells(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::count(function.values, Op::MakeList, &Instruction::op) > 0)
      Reuser(module, function).run();
}

} // namespace stacc::ir
