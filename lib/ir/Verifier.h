// Checks the rules that every pass may rely on, and must keep.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// What is wrong with the module, or nothing. `hasCounts` says that retains and releases are in.
std::string findFault(const Module &module, bool hasCounts);

} // namespace stacc::ir
