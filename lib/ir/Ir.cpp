#include "lib/ir/Ir.h"

#include <array>
#include <climits>
#include <numeric>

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

std::string unpackShortString(uint64_t bits) {
  std::string text((bits >> rt::shortSizeShift) & rt::shortCapacity, '\0');
  for (size_t i = 0; i < text.size(); ++i)
    text[i] = static_cast<char>(bits >> (rt::shortTextShift + CHAR_BIT * i));
  return text;
}

bool holds(Comparison comparison, int64_t a, int64_t b) {
  switch (comparison) {
  case Comparison::Equal:
    return a == b;
  case Comparison::NotEqual:
    return a != b;
  case Comparison::Less:
    return a < b;
  case Comparison::LessOrEqual:
    return a <= b;
  case Comparison::Greater:
    return a > b;
  case Comparison::GreaterOrEqual:
    return a >= b;
  case Comparison::Below:
    break;
  }
  return static_cast<uint64_t>(a) < static_cast<uint64_t>(b);
}

bool Instruction::mustRun() const {
  // An absurd allocation is an error even if nothing reads it.
  if (op == Op::CallRuntime)
    return !callee->isPure() ||
           (isCounted() && !calls(ast::Primitive::DictKeys) && !calls(ast::Primitive::DictValues) &&
            !calls(ast::Primitive::Entries));
  // Somebody has to release it.
  if (op == Op::Result || op == Op::TakeName)
    return isCounted();
  return hasTrait(op, HasEffect | Terminator);
}

bool Instruction::mayReport() const {
  return (op >= Op::StringAt && op <= Op::MakeClosure) || op == Op::Push || op == Op::CallRuntime ||
         op == Op::CheckCallDepth || callsFunction() || callsUnknown();
}

bool Instruction::updates(size_t operand) const {
  if (op == Op::CallRuntime)
    return std::string_view("LSDQKBRTVWG").find(callee->signature[operand]) !=
           std::string_view::npos;
  return operand == 0 && (op == Op::SetItem || op == Op::Append || op == Op::Unshare ||
                          op == Op::Slice || op == Op::Dismantle);
}

size_t Function::instructionCount() const {
  size_t count = 0;
  for (const BasicBlock &block : basicBlocks)
    count += block.body.size();
  return count;
}

void Function::replace(const std::map<ValueId, ValueId> &replacements) {
  for (BasicBlock &block : basicBlocks) {
    std::erase_if(block.body, [&](ValueId id) { return replacements.contains(id); });
    for (const ValueId id : block.body)
      for (ValueId &operand : values[id].operands)
        while (replacements.contains(operand))
          operand = replacements.at(operand);
  }
}

std::vector<ast::RecordId> Module::recordsOf(Type type) const {
  if (!type->records.empty() || !type->mayBe(kind::record))
    return type->records;
  std::vector<ast::RecordId> all(fieldTypes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

bool Module::consumes(const Instruction &instruction, size_t operand) const {
  if (instruction.mayInsert() && operand == 3)
    return false;
  if (instruction.callsFunction())
    return functions[instruction.target()].useOf(operand) != Use::Reads;
  if (instruction.op == Op::CallRuntime) {
    const char letter = instruction.callee->signature[operand];
    return letter >= 'A' && letter <= 'Z';
  }
  return hasTrait(instruction.op, ConsumesAll);
}

} // namespace stacc::ir
