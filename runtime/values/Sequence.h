// Words that take a list or a string alike.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
Value stacc_reverse(Value sequence);
int64_t stacc_find(Value sequence, Value wanted);
int64_t stacc_count(Value sequence, Value wanted);
List *stacc_zip(Value left, Value right);
Value stacc_sort(Value sequence);
List *stacc_sort_by_keys(List *items, List *keys);
}

} // namespace stacc::rt
