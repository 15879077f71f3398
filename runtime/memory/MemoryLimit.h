// Shares the memory that a program may take between its heap and its two stacks.
//
// The limit is STACC_MEMORY_LIMIT mebibytes if that is set, and otherwise three quarters of what
// the machine and the control group have left. The kernel grants more than it has and kills the
// process later, so we keep count ourselves. Generated code only compares each stack with a bound,
// so the bounds are kept where the stacks together fit in what the heap leaves.
#pragma once

#include <cstddef>

namespace stacc::rt {

/// Finds the limit anew. Call it before a run, with the stacks in place.
void limitMemory();

/// Call it before the heap grows to that size, and after it shrinks to it. False if that is too
/// much. Nothing is refused outside a run.
bool resizeHeapShare(size_t bytes);

/// Whether the stacks are smaller than they would be with more memory.
bool isMemoryShort();

} // namespace stacc::rt
