// Words that take a list, a string or bytes alike.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

int64_t sequenceLength(Value sequence);

extern "C" {
Value stacc_reverse(Value sequence);
int64_t stacc_find(Value sequence, Value wanted);
int64_t stacc_count(Value sequence, Value wanted);
List *stacc_zip(Value left, Value right);
Value stacc_sort(Value sequence);
List *stacc_sort_by_keys(List *items, List *keys);
Value stacc_sort_sequence_by_keys(Value items, List *keys);
Bytes *stacc_to_bytes(Value sequence);
Str stacc_to_text(Bytes *bytes);
List *stacc_to_list(Value sequence);
}

} // namespace stacc::rt
