// Words and primitives on the data stack.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// Makes the data stack empty, at that address.
void placeDataStack(Value *start);

extern "C" {
void stacc_clear();
void stacc_show_stack();
void stacc_trace();
void stacc_line_stop();
void stacc_unwind_stack(int64_t position, int64_t floor);
List *stacc_collect_stack();
void stacc_discard_stack(int64_t count);
}

} // namespace stacc::rt
