// Records. Layout.h has their layout, and the image says what their types and fields are called.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// Consumes the fields.
Value recordOf(uint32_t type, std::span<const Value> fields);

extern "C" {
int64_t stacc_record_new(int64_t type, int64_t size);
Value stacc_record_unshare(Value record);
int64_t stacc_record_length(Value record);
int64_t stacc_record_find(Value record, Value key);
Value stacc_record_set(Value record, int64_t index, Value field);
List *stacc_record_keys(Value record);
List *stacc_record_values(Value record);
Value stacc_record_ident(Value record);
Str stacc_record_name(Value record);
}

} // namespace stacc::rt
