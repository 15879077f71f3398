#include "lib/ir/Verifier.h"

#include "lib/ir/Printer.h"
#include "lib/ir/analysis/Cfg.h"
#include "lib/ir/analysis/Ownership.h"

#include <fmt/core.h>

#include <algorithm>

namespace stacc::ir {
namespace {

/// The kinds that an operand may have, where the instruction alone says so.
Kinds kindsWanted(const Instruction &user, size_t operand) {
  const Op op = user.op;
  if ((op >= Op::Add && op <= Op::Compare) || op == Op::Branch || op == Op::WriteState)
    return kind::integer;
  if ((op >= Op::FloatAdd && op <= Op::FloatCompare) || op == Op::ToInteger)
    return kind::floating;
  switch (op) {
  case Op::Select:
    return operand == 0 ? kind::integer : kind::allBut(kind::counted);
  case Op::ToFloat:
    return kind::number;
  case Op::Length:
    return kind::sequence | kind::dict;
  case Op::ItemAt:
  case Op::SetItem:
  case Op::Vacate:
  case Op::Unshare:
    return operand == 0 ? kind::sequence | kind::keyed : operand == 1 ? kind::integer : kind::any;
  case Op::Slice:
    return operand == 0 ? kind::sequence : kind::integer;
  case Op::ListPush:
  case Op::Append:
    return operand == 0 ? kind::list | kind::bytes : kind::any;
  case Op::Dismantle:
    return kind::list | kind::heapRecord;
  case Op::StringAt:
    return operand == 0 ? kind::string : kind::integer;
  case Op::ShapeOf:
  case Op::Capture:
    return kind::block;
  case Op::CallUnknown:
  case Op::TailCallUnknown:
    return kind::code;
  case Op::CallRuntime:
    return ast::kindsOfLetter(user.callee->signature[operand]);
  default:
    return kind::any | kind::unbound;
  }
}

class Verifier {
public:
  Verifier(const Module &module, const Function &function) : module(module), function(function) {}

  std::string run() {
    for (block = {}; block < function.basicBlocks.size(); ++block)
      checkShape();
    if (!fault.empty())
      return fault;
    const Cfg cfg(function);
    for (block = {}; block < function.basicBlocks.size(); ++block) {
      for (const BasicBlockId successor : function.basicBlocks[block].successors) {
        check(successor > block || cfg.dominates(successor, block), "it jumps back into a loop");
        check(function.terminator(block).op == Op::Jump || cfg.predecessors(successor).size() == 1,
              "a branch leads to a join");
      }
      for (const ValueId id : function.basicBlocks[block].body)
        checkOperands(cfg, id);
    }
    return fault;
  }

private:
  void check(bool holds, std::string_view complaint) {
    if (!holds && fault.empty())
      fault = fmt::format("block {}: {}", +block, complaint);
  }

  void checkShape() {
    const BasicBlock &here = function.basicBlocks[block];
    check(block == 0 || isReached.contains(block), "nothing earlier leads to it");
    isReached.insert(here.successors.begin(), here.successors.end());
    check(!here.body.empty(), "it is empty");
    for (const ValueId id : here.body)
      check(hasTrait(function[id].op, Terminator) == (id == here.body.back()),
            "its terminator is not its last instruction");
    if (!fault.empty())
      return;
    const Op op = function.terminator(block).op;
    check(here.successors.size() == (op == Op::Branch ? 2
                                     : op == Op::Jump ? 1
                                                      : 0),
          "its successors do not suit its terminator");
  }

  void checkFlow(const Instruction &user, const std::vector<Type> &places) {
    check(user.operands.size() == places.size(),
          fmt::format("{} has the wrong number of operands", spelling(user.op)));
    for (size_t i = 0; i < std::min(places.size(), user.operands.size()); ++i)
      if (const Type type = function[user.operands[i]].type;
          !module.types->lattice().fits(type, places[i]))
        check(false, fmt::format("{} passes {} as {}", spelling(user.op), describe(type),
                                 describe(places[i])));
  }

  static std::vector<Type> parameterTypes(const Function &owner, BasicBlockId id) {
    std::vector<Type> types;
    for (const ValueId parameter : owner.basicBlocks[id].parameters)
      types.push_back(owner[parameter].type);
    return types;
  }

  void checkOperands(const Cfg &cfg, ValueId id) {
    const Instruction &user = function[id];
    for (size_t i = 0; i < user.operands.size(); ++i) {
      const Instruction &operand = function[user.operands[i]];
      const Place definition = cfg.placeOf(user.operands[i]);
      if (!operand.isConstant() &&
          (definition.block == none || !cfg.precedes(definition, cfg.placeOf(id))))
        check(false, fmt::format("{} uses a {} that does not dominate it", spelling(user.op),
                                 spelling(operand.op)));
      if (user.op != Op::Result && (!operand.type || !operand.type->is(kindsWanted(user, i))))
        check(false, fmt::format("operand {} of {} has the wrong type", i, spelling(user.op)));
    }
    if (!fault.empty())
      return;
    if (user.op == Op::Jump)
      checkFlow(user, parameterTypes(function, function.basicBlocks[block].successors[0]));
    else if (user.op == Op::Make && user.type->record())
      checkFlow(user, module.fieldTypes[*user.type->record()]);
    else if (user.op == Op::Return)
      checkFlow(user, function.results);
    else if (user.callsFunction())
      checkFlow(user, parameterTypes(module.functions[user.target()], {}));
    else if (user.op == Op::Result && function[user.operands[0]].op == Op::Call)
      checkResult(user, module.functions[function[user.operands[0]].target()]);
  }

  void checkResult(const Instruction &result, const Function &callee) {
    check(result.imm < std::ssize(callee.results) && callee.results[result.imm] == result.type,
          "a result is not what its callee returns");
  }

  const Module &module;
  const Function &function;
  BasicBlockId block = {};
  std::set<BasicBlockId> isReached;
  std::string fault;
};

} // namespace

std::string findFault(const Module &module, bool hasCounts) {
  for (const Function &function : module.functions) {
    std::string fault = Verifier(module, function).run();
    if (fault.empty())
      fault = findReadOfGap(function);
    if (fault.empty() && hasCounts)
      fault = findOwnershipFault(module, function);
    if (!fault.empty())
      return fmt::format("in `{}`, {}", function.name, fault);
  }
  return "";
}

} // namespace stacc::ir
