// Replaces each character of a string, or each of some bytes, by way of a table.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// The distinct items of `text`, in the order in which they first appear. Where a table would not
/// pay, or could not hold them, it is `text` itself.
Value stacc_alphabet(Value text);
/// Consumes `text`, and `images`, which has one item for each of its alphabet's.
Value stacc_translate(Value text, Value alphabet, Value images);
}

} // namespace stacc::rt
