// Where every branch ends by appending a number to one sequence, as in a merge, the append moves to
// the join and the branches only choose the number. LLVM can then do that with no jump to
// mispredict. This is safe because nothing else uses the branches' results, and an append has no
// effect.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

class Merger {
public:
  Merger(const Module &module, Function &function)
      : module(module), function(function), cfg(function), uses(usesOfReferences(function)) {}

  /// Whether it merged any.
  bool run() {
    bool hasMerged = false;
    for (BasicBlockId join = {}; ++join < function.basicBlocks.size();)
      for (size_t slot = 0; slot < function.basicBlocks[join].parameters.size(); ++slot)
        if (cfg.loopOf(join) != join && isAppendedByAll(join, slot) &&
            module.fires(Optimization::MergeAppends)) {
          merge(join, slot);
          hasMerged = true;
        }
    return hasMerged;
  }

private:
  [[nodiscard]] ValueId &argument(BasicBlockId from, size_t slot) const {
    return function[function.basicBlocks[from].body.back()].operands[slot];
  }

  [[nodiscard]] bool isAppendedByAll(BasicBlockId join, size_t slot) const {
    const Instruction &first = function[argument(cfg.predecessors(join)[0], slot)];
    return std::ranges::all_of(cfg.predecessors(join), [&](BasicBlockId from) {
      const ValueId id = argument(from, slot);
      const Instruction &append = function[id];
      return id < uses.size() && append.op == Op::Append && cfg.placeOf(id).block == from &&
             uses[id].size() == 1 && append.operands[0] == first.operands[0] &&
             append.type == function[function.basicBlocks[join].parameters[slot]].type &&
             !function[append.operands[1]].isCounted() &&
             function[append.operands[1]].type == function[first.operands[1]].type &&
             cfg.placeOf(append.operands[0]).block != from;
    });
  }

  void merge(BasicBlockId join, size_t slot) {
    Instruction append = function[argument(cfg.predecessors(join)[0], slot)];
    append.operands[1] = function.add({Op::Parameter, function[append.operands[1]].type});
    for (const BasicBlockId from : cfg.predecessors(join)) {
      const ValueId own = argument(from, slot);
      std::erase(function.basicBlocks[from].body, own);
      argument(from, slot) = function[own].operands[1];
    }
    BasicBlock &block = function.basicBlocks[join];
    const ValueId result = std::exchange(block.parameters[slot], append.operands[1]);
    function[result] = std::move(append);
    block.body.insert(block.body.begin(), result);
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<std::vector<Place>> uses;
};

} // namespace

void mergeAppends(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::count(function.values, Op::Append, &Instruction::op) > 1)
      for (unsigned i = 0; i < budget::mergedAppends && Merger(module, function).run(); ++i) {
      }
}

} // namespace stacc::ir
