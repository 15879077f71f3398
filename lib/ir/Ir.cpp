#include "lib/ir/Ir.h"

#include <array>

namespace stacc::ir {
namespace {

struct OpFacts {
  std::string_view spelling;
  unsigned traits;
};

constexpr std::array opFacts = {
#define OP(id, spelling, traits) OpFacts{spelling, traits},
#include "lib/ir/Ops.def"
};

} // namespace

bool hasTrait(Op op, unsigned traits) {
  return (opFacts[static_cast<size_t>(op)].traits & traits) != 0;
}

std::string_view spelling(Op op) { return opFacts[static_cast<size_t>(op)].spelling; }

bool Instruction::mustRun() const {
  if (op == Op::CallRuntime)
    return callee->traits != ast::Pure;
  // Somebody has to release it.
  if (op == Op::Result || op == Op::TakeName)
    return isCounted();
  return hasTrait(op, HasEffect | Terminator);
}

std::vector<std::vector<BlockId>> Function::predecessors() const {
  std::vector<std::vector<BlockId>> result(blocks.size());
  for (BlockId id = 0; id < blocks.size(); ++id)
    for (const BlockId successor : blocks[id].successors)
      result[successor].push_back(id);
  return result;
}

bool Module::consumes(const Instruction &instruction, size_t operand) const {
  if (instruction.callsFunction())
    return !functions[instruction.imm].borrows(operand);
  if (instruction.op == Op::CallRuntime) {
    const char letter = instruction.callee->signature[operand];
    return letter >= 'A' && letter <= 'Z';
  }
  return hasTrait(instruction.op, ConsumesAll);
}

} // namespace stacc::ir
