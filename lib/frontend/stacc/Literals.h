// The values of number and string literals.
#pragma once

#include "lib/frontend/stacc/Lexer.h"
#include "lib/support/Diagnostics.h"

#include <string>

namespace stacc::frontend::stacc_syntax {

struct Number {
  enum class Kind : uint8_t { None, Integer, Float, OutOfRange };

  Kind kind = Kind::None;
  /// The integer, or the bits of the double.
  int64_t bits = 0;

  explicit operator bool() const { return kind != Kind::None; }
};

Number readNumber(std::string_view word);

/// The text of a String token, with its escapes replaced.
std::string readString(const Token &token, Diagnostics &diagnostics);

} // namespace stacc::frontend::stacc_syntax
