// A list that is read after its update has to be copied, as in the swap `xs i xs j at set j xs i at
// set`. Reads that cannot fail are moved ahead of the update, or of the look-up of an item that is
// to be updated.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool isSafeBefore(const Function &function, const Instruction &read, const Instruction &update) {
  if ((read.op != Op::Length && read.op != Op::ListAt) || read.operands[0] != update.operands[0])
    return false;
  if (read.op == Op::Length)
    return true;
  const bool checkedPosition = update.op == Op::ListSet || update.op == Op::ListAt;
  if (checkedPosition && read.operands[1] == update.operands[1])
    return true;
  const Type list = function[read.operands[0]].type;
  const Instruction &position = function[read.operands[1]];
  return list->hasAllFields() && position.op == Op::Constant &&
         static_cast<uint64_t>(position.imm) < list->fields.size();
}

void readEarly(const Module &module, Function &function) {
  const Cfg cfg(function);
  const std::vector<Use> demands = findUses(module, function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  std::set<ValueId> moved;
  std::map<ValueId, std::vector<ValueId>> readsBefore;
  for (const std::vector<Place> &places : uses) {
    if (places.size() > budget::comparedUses)
      continue;
    for (const Place place : places) {
      const ValueId id = cfg.at(place);
      const Instruction &update = function[id];
      const bool leadsToUpdate = update.op == Op::ListAt && demands[id] == Use::Updates;
      if (moved.contains(id) || !(leadsToUpdate || update.updates(0)))
        continue;
      for (const Place later : places)
        if (cfg.precedes(place, later) && isSafeBefore(function, function[cfg.at(later)], update) &&
            !moved.contains(cfg.at(later)) && module.fires(Optimization::EarlyReads)) {
          moved.insert(cfg.at(later));
          readsBefore[id].push_back(cfg.at(later));
        }
    }
  }
  for (BasicBlock &block : function.basicBlocks) {
    std::vector<ValueId> body;
    for (const ValueId id : block.body) {
      if (const auto reads = readsBefore.find(id); reads != readsBefore.end())
        body.insert(body.end(), reads->second.begin(), reads->second.end());
      if (!moved.contains(id))
        body.push_back(id);
    }
    block.body = std::move(body);
  }
}

} // namespace

void readBeforeUpdates(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, [](const Instruction &value) {
          return value.op == Op::Length || value.op == Op::ListAt;
        }))
      readEarly(module, function);
}

} // namespace stacc::ir
