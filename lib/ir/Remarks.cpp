#include "lib/ir/Remarks.h"

#include "lib/ir/Printer.h"
#include "lib/ir/analysis/LiveRange.h"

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

/// Finds the updates of values that are sure to have another holder.
class CopyFinder {
public:
  CopyFinder(const Module &module, const ast::Program &program, const Function &function)
      : module(module), program(program), function(function), cfg(function),
        uses(usesOfReferences(function)) {}

  [[nodiscard]] std::string remarkOn(Place place) const {
    const Instruction &user = function[cfg.at(place)];
    for (size_t i = 0; i < user.operands.size(); ++i) {
      const Instruction &operand = function[user.operands[i]];
      if (!operand.isCounted() || operand.isConstant() || !copiesIfShared(user, i))
        continue;
      if (const std::string why = whyShared(function.original(user.operands[i]), place);
          !why.empty())
        return fmt::format(
            "{} the {}: {}", user.callsFunction() ? "calls a word that may copy" : "copies",
            operand.type->tag() ? ast::tagName(*operand.type->tag()) : "container", why);
    }
    return "";
  }

private:
  [[nodiscard]] bool copiesIfShared(const Instruction &user, size_t operand) const {
    if (!user.callsFunction())
      return operand == 0 && user.updates(0) && user.op != Op::Slice && user.op != Op::Dismantle;
    // A cell is small, and is handed over merely so that its memory may be reused.
    const Function &callee = module.functions[user.target()];
    const Type type = function[user.operands[operand]].type;
    return !callee.isTopLevel && callee.useOf(operand) == Use::Updates && !type->isTuple() &&
           type->is(kind::sequence | kind::dict);
  }

  /// The instruction for which a Retain counts a holder.
  [[nodiscard]] Place beneficiaryOf(Place retain) const {
    while (function[cfg.at(retain)].op == Op::Retain)
      ++retain.position;
    return retain;
  }

  [[nodiscard]] std::string whyShared(ValueId id, Place update) const {
    const Instruction &value = function[id];
    const bool isItem = hasTrait(value.op, Projection);
    for (const Place use : uses[id]) {
      if (function[cfg.at(use)].op != Op::Retain || !cfg.precedes(use, update) ||
          (isItem && use.block == cfg.placeOf(id).block &&
           use.position == cfg.placeOf(id).position + 1))
        continue;
      const ValueId taker = cfg.at(beneficiaryOf(use));
      if (taker != cfg.at(update) && keeps(taker, update))
        return "it was stored elsewhere before";
      if (taker != cfg.at(update))
        continue;
      if (value.op == Op::LoadName || value.op == Op::TakeName)
        return fmt::format("`{}` still holds it", program.names[value.name()].spelling);
      return isItem ? "its container still holds it" : "the old value is used again later";
    }
    return isItem && isLiveAfter(function.original(value.operands[0]), update)
               ? "its container still holds it"
               : "";
  }

  [[nodiscard]] bool keeps(ValueId taker, Place until) const {
    const Op op = function[taker].op;
    return op == Op::PutName || ((op == Op::Make || op == Op::Remake || op == Op::SetItem ||
                                  op == Op::Append || op == Op::MakeClosure) &&
                                 isLiveAfter(taker, until));
  }

  [[nodiscard]] bool isLiveAfter(ValueId value, Place place) const {
    if (function[value].isConstant())
      return true;
    LiveRange range(cfg, value);
    for (const Place use : uses[value]) {
      range.addUse(use);
      // What an update makes of a container holds its other items still.
      if (const Instruction &user = function[cfg.at(use)];
          user.updates(0) && user.isCounted() && user.op != Op::Unshare &&
          user.op != Op::Dismantle && user.op != Op::Slice &&
          function.original(user.operands[0]) == value && cfg.precedes(use, place) &&
          isLiveAfter(cfg.at(use), place))
        return true;
    }
    return range.isLiveAfter(place);
  }

  const Module &module;
  const ast::Program &program;
  const Function &function;
  const Cfg cfg;
  const std::vector<std::vector<Place>> uses;
};

std::string remarkOn(const Function &function, const ast::Program &program,
                     const Instruction &instruction) {
  if (instruction.callsUnknown())
    return "calls an unknown block, with the stack in memory: too many different blocks, or values "
           "of unknown type, reach this point";
  if (instruction.op == Op::Pop)
    return "takes a value from the stack in memory: its depth here is not known while compiling";
  if (instruction.op != Op::HasKind)
    return "";
  const Type type = function[instruction.operands[0]].type;
  if (ast::tagsOf(type->kinds & kind::any).size() <= 1)
    return "";
  return fmt::format("tests the type of a boxed value ({}): {}", describe(type, &program),
                     whyBoxed(function, program, instruction.operands[0]));
}

} // namespace

void forEachRemark(const Module &module, const ast::Program &program,
                   const std::function<void(SourceSpan, std::string_view)> &remark) {
  for (const Function &function : module.functions) {
    const CopyFinder copies(module, program, function);
    for (BasicBlockId id = {}; id < function.basicBlocks.size(); ++id) {
      const BasicBlock &block = function.basicBlocks[id];
      if (function.calls * block.frequency <= 1 || block.isFailure)
        continue;
      for (int32_t position = 0; const ValueId value : block.body) {
        const Instruction &instruction = function[value];
        const std::string text =
            remarkOn(function, program, instruction) + copies.remarkOn({id, position++});
        if (!text.empty() && instruction.site < inheritedSite)
          remark(module.sites[instruction.site].span, text);
      }
    }
  }
}

} // namespace stacc::ir
