// Cells: records, and lists that are made of their items at once. One that dies can give its
// memory to a new one of the same shape.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

struct CellShape {
  bool isRecord = false;
  size_t size = 0;
  auto operator<=>(const CellShape &) const = default;
};

CellShape shapeOfMade(const Instruction &make);
/// The shape that all values of the type have, if they are cells that share one.
std::optional<CellShape> shapeOf(const Module &module, Type type);
/// The shape that a read at a fixed position suggests: a list is taken to end with that item.
std::optional<CellShape> shapeRead(const Module &module, const Function &function,
                                   const Instruction &read);

/// Whether the value is the item that the cell had at that position before it became the husk.
bool isItemOfHusk(const Function &function, ValueId value, ValueId husk, size_t position);

} // namespace stacc::ir
