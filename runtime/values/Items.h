// Items by position, in a container of any kind: for code that does not know the kind, or that runs
// too seldom to be worth its own copy of these. Positions and items have been checked.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
int64_t stacc_locate(Value container, Value key);
/// The container still owns the item. At a position that it lacks, there is Tag::Unbound.
Value stacc_item_at(Value container, int64_t position);
Value stacc_set_item(Value container, Value item, Value key, int64_t position);
Value stacc_unshare(Value container);
Value stacc_vacate(Value container, int64_t position);
/// Frees a list or a record whose items have been moved out.
void stacc_free_husk(Value cell);
}

} // namespace stacc::rt
