// What a function does with its references, and which of them it need not count.
#pragma once

#include "lib/ir/analysis/Cfg.h"

namespace stacc::ir {

/// For each value, the most that is done with it. A container counts as updated if an item taken
/// from it is, since the item is unique only once the container has let go.
std::vector<Use> findUses(const Module &module, const Function &function);

/// Those of an item's `uses` by which its container must have let go of it, if it is to be updated
/// in place. `demands` come from `findUses`.
std::vector<Place> findDeadlines(const Module &module, const Cfg &cfg, std::span<const Use> demands,
                                 ValueId item, std::span<const Place> uses);

/// For each value, whether it stays alive for the whole call with no help from the function:
/// literals, fixed names, borrowed parameters, and their parts.
std::vector<bool> findLasting(const Function &function);

} // namespace stacc::ir
