// Finds the points of a module.
#pragma once

#include "lib/codegen/tiers/Plan.h"
#include "lib/ir/Ir.h"

namespace stacc::codegen {

Plan planTiers(const ir::Module &module);

/// The point of the loop that starts at that block, or `noPoint`.
PointId loopAt(const Plan &plan, ir::FunctionId function, ir::BasicBlockId header);

/// The functions that a call or a round of that point may call directly, some perhaps repeated.
std::vector<PointId> calleesOf(const ir::Module &module, const Point &point);

} // namespace stacc::codegen
