// A cell that is made only to be stored over one of its own shape can take that one's memory. This
// pass has the store give up its old item first, and the passes for dying cells do the rest. That
// is safe because nothing runs between leaving the gap and filling it but the making of the cell.
#include "lib/ir/analysis/Cells.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Gaps.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

bool replacesCellByItsLike(const Module &module, const Function &function,
                           const Instruction &store) {
  if (store.op != Op::SetItem || store.fillsGap() || store.mayInsert())
    return false;
  const Type container = function[store.operands[0]].type;
  const Instruction &item = function[store.operands[2]];
  return (container->is(kind::list) || container->is(kind::record)) && item.op == Op::Make &&
         store.replaced->isCounted() && shapeOf(module, store.replaced) == shapeOfMade(item);
}

void overwriteIn(const Module &module, Function &function) {
  const Cfg cfg(function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  // The making of each moves down to its store.
  std::set<ValueId> cells;
  for (const BasicBlock &block : function.basicBlocks) {
    for (const ValueId id : block.body) {
      if (!replacesCellByItsLike(module, function, function[id]))
        continue;
      const ValueId cell = function[id].operands[2];
      if (uses[cell].size() == 1 &&
          cfg.loopOf(cfg.placeOf(cell).block) == cfg.loopOf(cfg.placeOf(id).block) &&
          module.fires(Optimization::Overwriting))
        cells.insert(cell);
    }
  }
  for (BasicBlock &block : function.basicBlocks) {
    for (const ValueId id : std::exchange(block.body, {})) {
      if (function[id].op == Op::SetItem && cells.contains(function[id].operands[2])) {
        const Instruction store = function[id];
        std::ranges::copy(
            openGap(function, id, store.operands[0], store.operands[1], store.replaced),
            std::back_inserter(block.body));
        block.body.push_back(store.operands[2]);
      }
      if (!cells.contains(id))
        block.body.push_back(id);
    }
  }
}

} // namespace

void overwriteCells(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, [&](const Instruction &value) {
          return replacesCellByItsLike(module, function, value);
        }))
      overwriteIn(module, function);
}

} // namespace stacc::ir
