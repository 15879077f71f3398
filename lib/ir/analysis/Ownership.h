// The verifier's rules for references. Each gives what is wrong, or nothing.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// On each path, every reference that the function gets is consumed once, and no value is used
/// after the last reference that kept it alive.
std::string findOwnershipFault(const Module &module, const Function &function);

/// A container from which an item was moved is unshared, and is used only in ways that skip gaps.
std::string findReadOfGap(const Function &function);

} // namespace stacc::ir
