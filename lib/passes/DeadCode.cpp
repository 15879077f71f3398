#include "lib/passes/Passes.h"

#include <unordered_set>

namespace stacc::ir {
namespace {

std::vector<bool> findNeeded(const Function &function) {
  // A parameter needs what each jump passes to it.
  std::vector<std::vector<ValueId>> incoming(function.values.size());
  std::vector<ValueId> pending = function.parameters();
  for (const BasicBlock &block : function.basicBlocks) {
    for (const ValueId id : block.body) {
      const Instruction &instruction = function[id];
      if (instruction.mustRun())
        pending.push_back(id);
      if (instruction.op != Op::Jump)
        continue;
      const BasicBlock &next = function.basicBlocks[block.successors[0]];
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

void removeDeadCode(Module &module, Function &function) {
  const std::vector<bool> isNeeded = findNeeded(function);
  for (const BasicBlock &block : function.basicBlocks) {
    Instruction &last = function[block.body.back()];
    if (last.op != Op::Jump)
      continue;
    size_t kept = 0;
    for (size_t i = 0;
         const ValueId target : function.basicBlocks[block.successors[0]].parameters) {
      last.operands[kept] = last.operands[i++];
      kept += isNeeded[target];
    }
    last.operands.resize(kept);
  }
  const auto isDead = [&](ValueId id) { return !isNeeded[id]; };
  for (BasicBlock &block : function.basicBlocks) {
    std::erase_if(block.parameters, isDead);
    if (std::erase_if(block.body, isDead) > 0)
      module.fired.note(Optimization::DeadCode);
  }
}

} // namespace

void removeUnreadBindings(Module &module) {
  if (module.exportsNames)
    return;
  std::unordered_set<ast::NameId> read;
  for (const Function &function : module.functions)
    function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &) {
      if (instruction.op == Op::LoadName || instruction.op == Op::TakeName)
        read.insert(instruction.name());
    });
  for (Function &function : module.functions)
    for (BasicBlock &block : function.basicBlocks)
      std::erase_if(block.body, [&](ValueId id) {
        return function[id].op == Op::PutName && !read.contains(function[id].name()) &&
               module.fires(Optimization::UnreadBindings);
      });
}

void removeDeadCode(Module &module) {
  if (module.switches.allows(Optimization::DeadCode))
    for (Function &function : module.functions)
      removeDeadCode(module, function);
}

} // namespace stacc::ir
