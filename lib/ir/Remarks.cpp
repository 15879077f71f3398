#include "lib/ir/Remarks.h"

#include "lib/ir/Printer.h"

#include <fmt/core.h>

namespace stacc::ir {
namespace {

std::string whyBoxed(const Function &function, const ast::Program &program, ValueId id) {
  const Instruction &value = function[function.original(id)];
  switch (value.op) {
  case Op::Pop:
    return "it comes from the stack in memory";
  case Op::ItemAt:
  case Op::Vacate: {
    const Type container = function[value.operands[0]].type;
    return container->is(kind::list)     ? "the list's items differ in type"
           : container->is(kind::dict)   ? "the dict's values differ in type"
           : container->is(kind::record) ? "that field holds values of different types"
                                         : "its container can be of different types";
  }
  case Op::LoadName:
  case Op::TakeName:
    return fmt::format("`{}` is bound to values of different types",
                       program.names[value.name()].spelling);
  case Op::Result:
  case Op::CallRuntime:
    return "the word that made it can give different types";
  default:
    return "different types reach this point";
  }
}

std::string whyShared(const Function &function, const ast::Program &program, ValueId id) {
  const Instruction &value = function[function.original(id)];
  if (value.op == Op::LoadName || value.op == Op::TakeName)
    return fmt::format("`{}` still holds it", program.names[value.name()].spelling);
  return hasTrait(value.op, Projection) ? "its container still holds it"
                                        : "the old value is used again later";
}

bool copiesIfShared(const Instruction &update) {
  return update.op != Op::Slice && update.op != Op::Dismantle;
}

std::string remarkOn(const Function &function, const ast::Program &program,
                     const Instruction &instruction, const std::set<ValueId> &justRetained) {
  if (instruction.callsUnknown())
    return "calls an unknown block, with the stack in memory: too many different blocks, or values "
           "of unknown type, reach this point";
  if (instruction.op == Op::Pop)
    return "takes a value from the stack in memory: its depth here is not known while compiling";
  if (instruction.operands.empty())
    return "";
  const ValueId operand = instruction.operands[0];
  const Type type = function[operand].type;
  if (instruction.op == Op::HasKind && ast::tagsOf(type->kinds & kind::any).size() > 1)
    return fmt::format("tests the type of a boxed value ({}): {}", describe(type, &program),
                       whyBoxed(function, program, operand));
  if (instruction.updates(0) && justRetained.contains(operand) && !function[operand].isConstant() &&
      copiesIfShared(instruction))
    return fmt::format("copies the {}: {}", type->tag() ? ast::tagName(*type->tag()) : "sequence",
                       whyShared(function, program, operand));
  return "";
}

} // namespace

void forEachRemark(const Module &module, const ast::Program &program,
                   const std::function<void(SourceSpan, std::string_view)> &remark) {
  for (const Function &function : module.functions) {
    std::set<ValueId> justRetained;
    function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &block) {
      if (instruction.op == Op::Retain) {
        justRetained.insert(instruction.operands[0]);
        return;
      }
      const bool repeats = function.calls * block.frequency > 1 && !block.isFailure;
      if (repeats && instruction.site < inheritedSite)
        if (const std::string text = remarkOn(function, program, instruction, justRetained);
            !text.empty())
          remark(module.sites[instruction.site].span, text);
      justRetained.clear();
    });
  }
}

} // namespace stacc::ir
