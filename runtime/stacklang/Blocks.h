// What a Stacklang block says about itself. Each input registers that before it runs, by the shapes
// of its blocks.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt::stacklang {

struct BlockFacts {
  /// How many `}` come before its own.
  int64_t number;
  /// The N of `N>` and the M of `>M`.
  int64_t takes;
  int64_t gives;
};

/// The block must be registered, or be what `def` wrapped round one that is.
const BlockFacts &factsOf(Value block);

} // namespace stacc::rt::stacklang
