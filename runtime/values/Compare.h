// Equality and order, of data nested to any depth.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// What an order is when a nan leaves none.
inline constexpr int64_t unordered = 2;

/// As `stacc_order`, but integers and floats compare exactly, and a nan follows every other number.
int64_t orderForSorting(Value left, Value right);

extern "C" {
int64_t stacc_equal(Value left, Value right);
int64_t stacc_order(Value left, Value right);
int64_t stacc_string_equal(Str left, Str right);
int64_t stacc_string_order(Str left, Str right);
}

} // namespace stacc::rt
