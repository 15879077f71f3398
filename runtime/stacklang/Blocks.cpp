#include "runtime/stacklang/Blocks.h"

#include "runtime/memory/Memory.h"
#include "runtime/stacklang/Words.h"
#include "runtime/values/List.h"

#include <algorithm>
#include <cstdlib>

namespace stacc::rt {
namespace {

using stacklang::BlockFacts;

/// It outlives each input, and is not the heap's to count or to sweep.
std::span<BlockFacts> byShape;

BlockFacts &entryFor(size_t shape) {
  if (shape >= byShape.size()) {
    const size_t size = std::max(shape + 1, 2 * byShape.size());
    void *memory = std::realloc(byShape.data(), size * sizeof(BlockFacts));
    if (!memory)
      outOfMemory();
    byShape = {static_cast<BlockFacts *>(memory), size};
  }
  return byShape[shape];
}

} // namespace

const BlockFacts &stacklang::factsOf(Value block) {
  const Closure &closure = *asClosure(block);
  // Stacklang has no locals, so only a wrapper captures anything: the block that it calls.
  return closure.size > 0 ? factsOf(captures(closure)[0]) : byShape[closure.shape];
}

void stacc_stacklang_register_blocks(List *table) {
  for (int64_t row = 0; row < static_cast<int64_t>(table->length); row += 4) {
    const auto column = [&](int64_t index) { return asInteger(table->at(row + index)); };
    entryFor(static_cast<size_t>(column(0))) = {column(1), column(2), column(3)};
  }
}

} // namespace stacc::rt
