#include "lib/ir/analysis/Cells.h"

#include "lib/ir/Budgets.h"

namespace stacc::ir {

CellShape shapeOfMade(const Instruction &make) {
  return {make.type->is(kind::record), make.operands.size()};
}

std::optional<CellShape> shapeOf(const Module &module, Type type) {
  if (type->kinds == kind::list && type->hasAllFields() && !type->fields.empty())
    return CellShape{false, type->fields.size()};
  if (type->kinds != kind::heapRecord)
    return std::nullopt;
  std::set<size_t> sizes;
  for (const ast::RecordId record : module.recordsOf(type))
    sizes.insert(module.fieldTypes[record].size());
  return sizes.size() == 1 ? std::optional(CellShape{true, *sizes.begin()}) : std::nullopt;
}

std::optional<CellShape> shapeRead(const Module &module, const Function &function,
                                   const Instruction &read) {
  if (read.op != Op::ItemAt || read.type->mayBe(kind::unbound))
    return std::nullopt;
  const Type container = function[read.operands[0]].type;
  if (const auto shape = shapeOf(module, container))
    return shape;
  const auto position = static_cast<uint64_t>(function.knownInteger(read.operands[1]).value_or(-1));
  // A list of one type of item, and of any length, is an array and no cell.
  const bool isArray = container->kinds != kind::list ||
                       (!container->isTuple() && container->item->tag().has_value());
  return isArray || position >= budget::tupleLength ? std::nullopt
                                                    : std::optional(CellShape{false, position + 1});
}

bool isItemOfHusk(const Function &function, ValueId value, ValueId husk, size_t position) {
  const Instruction &item = function[function.original(value)];
  const auto index = static_cast<int64_t>(position);
  if (item.op == Op::Result)
    return item.operands[0] == husk && item.imm == index;
  return item.op == Op::ItemAt && function.knownInteger(item.operands[1]) == index &&
         function.original(item.operands[0]) == function.original(function[husk].operands[0]);
}

} // namespace stacc::ir
