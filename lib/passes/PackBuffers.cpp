// A list that is filled only to become bytes or a string is collected as bytes from the start, in
// an eighth of the memory. That is safe where nothing else looks at it, and every item is sure to
// fit.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Buffers.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Primitive;

bool isByte(const Function &function, ValueId id, unsigned depth = 0) {
  const Instruction &value = function[function.original(id)];
  const auto isOperandByte = [&](size_t i) {
    return depth < budget::keyDepth && isByte(function, value.operands[i], depth + 1);
  };
  switch (value.op) {
  case Op::Constant:
    return value.type->is(kind::integer) && static_cast<uint64_t>(value.imm) <= UINT8_MAX;
  case Op::ItemAt:
    return function[value.operands[0]].type->is(kind::bytes);
  case Op::BitAnd:
    return isOperandByte(0) || isOperandByte(1);
  case Op::BitOr:
  case Op::BitXor:
    return isOperandByte(0) && isOperandByte(1);
  case Op::ShiftRight:
  case Op::ShiftRightUnsigned:
    return isOperandByte(0);
  case Op::Select:
    return isOperandByte(1) && isOperandByte(2);
  default:
    return false;
  }
}

void pack(Module &module, Function &function, const Cfg &cfg,
          std::span<const std::vector<Place>> uses, ValueId newList) {
  std::optional<Buffer> buffer = findBuffer(cfg, uses, newList);
  if (!buffer || buffer->users.size() != 1)
    return;
  ValueId user = buffer->users[0];
  const ValueId shrink = function[user].calls(Primitive::ListShrink) ? user : none;
  if (shrink != none && uses[shrink].size() == 1)
    user = cfg.at(uses[shrink][0]);
  const bool isText = function[user].calls(Primitive::JoinIfStrings);
  const auto fits = [&](ValueId push) {
    const ValueId item = function[push].operands[1];
    return isText ? function[item].type->is(kind::shortString) : isByte(function, item);
  };
  if ((!isText && !function[user].calls(Primitive::ToBytes)) ||
      !std::ranges::all_of(buffer->pushes, fits) || !module.fires(Optimization::PackedBuffers))
    return;
  for (const ValueId state : buffer->states)
    function[state].type = module.types->lattice().buffer;
  function[user].callee =
      &ast::primitive(isText ? Primitive::BufferedText : Primitive::BytesShrink);
  if (shrink != none)
    function[shrink] = {Op::Narrow, module.types->lattice().buffer, function[shrink].operands, 0,
                        nullptr,    function[shrink].site};
}

void packFill(Module &module, Function &function, const Cfg &cfg, std::span<const Place> uses,
              ValueId fill) {
  if (uses.size() != 1)
    return;
  Instruction &user = function[cfg.at(uses[0])];
  if (!user.calls(Primitive::ToBytes) || !isByte(function, function[fill].operands[1]) ||
      !module.fires(Optimization::PackedBuffers))
    return;
  function[fill].callee = &ast::primitive(Primitive::BytesFill);
  function[fill].type = module.types->lattice().buffer;
  user.callee = &ast::primitive(Primitive::BytesShrink);
}

} // namespace

void packBuffers(Module &module) {
  for (Function &function : module.functions) {
    if (std::ranges::none_of(function.values, [](const Instruction &value) {
          return value.calls(Primitive::JoinIfStrings) || value.calls(Primitive::ToBytes);
        }))
      continue;
    const Cfg cfg(function);
    const std::vector<std::vector<Place>> uses = usesOfReferences(function);
    for (ValueId id = {}; id < uses.size(); ++id) {
      if (function[id].op == Op::NewList && cfg.placeOf(id).block != none)
        pack(module, function, cfg, uses, id);
      else if (function[id].calls(Primitive::ListFill))
        packFill(module, function, cfg, uses[id], id);
    }
  }
}

} // namespace stacc::ir
