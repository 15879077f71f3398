// What a Stacklang block says about itself. The front end makes it capture these facts, in this
// order, and `def` may wrap it in a block that captures nothing else.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt::stacklang {

enum class BlockFact : uint8_t {
  /// How many `}` come before its own.
  Number,
  /// The N of `N>` and the M of `>M`, which only a block that can be on the stack captures.
  Takes,
  Gives,
};

inline int64_t factOf(Value block, BlockFact fact) {
  const std::span<const Value> captured = captures(*asClosure(block));
  return tagOf(captured[0]) == Tag::Block ? factOf(captured[0], fact)
                                          : asInteger(captured[static_cast<size_t>(fact)]);
}

} // namespace stacc::rt::stacklang
