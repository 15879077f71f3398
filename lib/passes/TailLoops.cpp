#include "lib/passes/Passes.h"

namespace stacc::ir {
namespace {

void loopTailCalls(Function &function, FunctionId self) {
  std::vector<BlockId> latches;
  for (BlockId id = 0; id < function.blocks.size(); ++id)
    if (function.terminator(id).op == Op::TailCall && function.terminator(id).imm == self)
      latches.push_back(id);
  if (latches.empty())
    return;

  // The old entry becomes the header, and keeps only the parameters that change.
  Block entry;
  std::vector<ValueId> changing;
  std::vector<ValueId> entering;
  std::vector<std::vector<ValueId>> repeating(latches.size());
  for (size_t i = 0; i < function.parameters().size(); ++i) {
    const ValueId parameter = function.parameters()[i];
    bool changes = false;
    for (const BlockId latch : latches)
      changes |= function.original(function.terminator(latch).operands[i]) != parameter;
    entry.parameters.push_back(changes ? function.add(function[parameter]) : parameter);
    if (!changes)
      continue;
    changing.push_back(parameter);
    entering.push_back(entry.parameters.back());
    for (size_t l = 0; l < latches.size(); ++l)
      repeating[l].push_back(function.terminator(latches[l]).operands[i]);
  }
  function.blocks[0].parameters = std::move(changing);
  for (size_t l = 0; l < latches.size(); ++l) {
    Block &latch = function.blocks[latches[l]];
    Instruction &call = function[latch.body.back()];
    call = {Op::Jump, nullptr, std::move(repeating[l]), 0, nullptr, call.site};
    latch.successors = {0};
  }
  entry.body = {function.add({Op::Jump, nullptr, std::move(entering)})};
  entry.successors = {0};
  for (Block &block : function.blocks)
    block.frequency = manyTimes;
  function.blocks.insert(function.blocks.begin(), std::move(entry));
  for (Block &block : function.blocks)
    for (BlockId &successor : block.successors)
      ++successor;
}

} // namespace

void loopTailCalls(Module &module) {
  for (FunctionId id = 0; id < module.functions.size(); ++id)
    loopTailCalls(module.functions[id], id);
}

} // namespace stacc::ir
