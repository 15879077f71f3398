// A list from its NewList until it has all its items.
#pragma once

#include "lib/ir/analysis/Cfg.h"

namespace stacc::ir {

struct Buffer {
  /// What it is at each point: the NewList, block parameters, and pushes.
  std::vector<ValueId> states;
  std::vector<ValueId> pushes;
  /// The other instructions that use it.
  std::vector<ValueId> users;
};

/// Nothing if another list flows into one of its states. `uses` come from `usesOfReferences`.
std::optional<Buffer> findBuffer(const Cfg &cfg, std::span<const std::vector<Place>> uses,
                                 ValueId newList);

} // namespace stacc::ir
