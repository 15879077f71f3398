#include "lib/passes/Passes.h"

namespace stacc::ir {
namespace {

void loopTailCalls(Module &module, FunctionId self) {
  Function &function = module.functions[self];
  std::vector<BasicBlockId> latches;
  for (BasicBlockId id = {}; id < function.basicBlocks.size(); ++id)
    if (function.terminator(id).op == Op::TailCall && function.terminator(id).target() == self)
      latches.push_back(id);
  if (latches.empty() || !module.fires(Optimization::TailLoops))
    return;

  // The old entry becomes the header, and keeps only the parameters that change.
  BasicBlock entry;
  std::vector<ValueId> changing;
  std::vector<ValueId> entering;
  std::vector<std::vector<ValueId>> repeating(latches.size());
  for (size_t i = 0; i < function.parameters().size(); ++i) {
    const ValueId parameter = function.parameters()[i];
    bool changes = false;
    for (const BasicBlockId latch : latches)
      changes |= function.original(function.terminator(latch).operands[i]) != parameter;
    entry.parameters.push_back(changes ? function.add(function[parameter]) : parameter);
    if (!changes)
      continue;
    changing.push_back(parameter);
    entering.push_back(entry.parameters.back());
    for (size_t l = 0; l < latches.size(); ++l)
      repeating[l].push_back(function.terminator(latches[l]).operands[i]);
  }
  function.basicBlocks[0].parameters = std::move(changing);
  for (size_t l = 0; l < latches.size(); ++l) {
    BasicBlock &latch = function.basicBlocks[latches[l]];
    Instruction &call = function[latch.body.back()];
    call = {Op::Jump, nullptr, std::move(repeating[l]), 0, nullptr, call.site};
    latch.successors = {BasicBlockId{0}};
  }
  entry.body = {function.add({Op::Jump, nullptr, std::move(entering)})};
  entry.successors = {BasicBlockId{0}};
  for (BasicBlock &block : function.basicBlocks)
    block.frequency = manyTimes;
  function.basicBlocks.insert(function.basicBlocks.begin(), std::move(entry));
  for (BasicBlock &block : function.basicBlocks)
    for (BasicBlockId &successor : block.successors)
      ++successor;
}

} // namespace

void loopTailCalls(Module &module) {
  for (FunctionId id = {}; id < module.functions.size(); ++id)
    loopTailCalls(module, id);
}

} // namespace stacc::ir
