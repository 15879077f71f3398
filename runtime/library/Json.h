// JSON, as RFC 8259 defines it.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// Reading and writing recurse, within the margin that the call stack keeps for the runtime.
inline constexpr int64_t deepestJson = 1000;

/// A backslash and a letter of the first stand for the character at its place in the second.
inline constexpr std::string_view jsonEscapeLetters = "\"\\bfnrt/";
inline constexpr std::string_view jsonEscapedCharacters = "\"\\\b\f\n\r\t/";

extern "C" {
/// `constants` has the idents that `true`, `false` and `null` become.
Value stacc_parse_json(Str string, List *constants);
/// On one line if `indent`, the spaces for each level, is zero.
Str stacc_write_json(Value value, int64_t indent);
}

} // namespace stacc::rt
