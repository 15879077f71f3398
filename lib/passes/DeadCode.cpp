#include "lib/passes/Passes.h"

#include <unordered_set>

namespace stacc::ir {
namespace {

std::vector<bool> findNeeded(const Function &function) {
  // A parameter needs what each jump passes to it.
  std::vector<std::vector<ValueId>> incoming(function.values.size());
  std::vector<ValueId> pending = function.parameters();
  for (const Block &block : function.blocks) {
    for (const ValueId id : block.body) {
      const Instruction &instruction = function[id];
      if (instruction.mustRun())
        pending.push_back(id);
      if (instruction.op != Op::Jump)
        continue;
      const Block &next = function.blocks[block.successors[0]];
      for (size_t i = 0; const ValueId target : next.parameters) {
        incoming[target].push_back(instruction.operands[i++]);
        // A loop that grows an object without end must run out of memory, and not spin.
        if (&next <= &block && function[target].isCounted())
          pending.push_back(target);
      }
    }
  }
  std::vector<bool> isNeeded(function.values.size());
  while (!pending.empty()) {
    const ValueId id = pending.back();
    pending.pop_back();
    if (isNeeded[id])
      continue;
    isNeeded[id] = true;
    const Instruction &instruction = function[id];
    const bool isJoin = instruction.op == Op::Parameter || instruction.op == Op::Jump;
    const std::vector<ValueId> &needs = isJoin ? incoming[id] : instruction.operands;
    pending.insert(pending.end(), needs.begin(), needs.end());
  }
  return isNeeded;
}

void removeDeadCode(Function &function) {
  const std::vector<bool> isNeeded = findNeeded(function);
  for (const Block &block : function.blocks) {
    Instruction &last = function[block.body.back()];
    if (last.op != Op::Jump)
      continue;
    size_t kept = 0;
    for (size_t i = 0; const ValueId target : function.blocks[block.successors[0]].parameters) {
      last.operands[kept] = last.operands[i++];
      kept += isNeeded[target];
    }
    last.operands.resize(kept);
  }
  const auto isDead = [&](ValueId id) { return !isNeeded[id]; };
  for (Block &block : function.blocks) {
    std::erase_if(block.parameters, isDead);
    std::erase_if(block.body, isDead);
  }
}

} // namespace

void removeUnreadBindings(Module &module) {
  if (module.exportsNames)
    return;
  std::unordered_set<int64_t> read;
  for (const Function &function : module.functions)
    function.forEachInstruction([&](const Instruction &instruction, const Block &) {
      if (instruction.op == Op::LoadName || instruction.op == Op::TakeName)
        read.insert(instruction.imm);
    });
  for (Function &function : module.functions)
    for (Block &block : function.blocks)
      std::erase_if(block.body, [&](ValueId id) {
        return function[id].op == Op::PutName && !read.contains(function[id].imm);
      });
}

void removeDeadCode(Module &module) {
  for (Function &function : module.functions)
    removeDeadCode(function);
}

} // namespace stacc::ir
