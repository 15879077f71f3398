#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// Describes the first thing that is wrong with the module; empty if nothing is.
std::string findFault(const Module &module);

} // namespace stacc::ir
