// Splits a store in two, so that the container lets go of its old item ahead of time.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// Makes the store fill a gap. Gives the instructions that leave it, for the caller to place; the
/// last is the old item.
std::vector<ValueId> openGap(Function &function, ValueId store, ValueId container, ValueId position,
                             Type item);

} // namespace stacc::ir
