// Steps that several lexers take.
#pragma once

#include <algorithm>
#include <string_view>

namespace stacc::frontend {

inline bool isDigit(char32_t code) { return code >= '0' && code <= '9'; }

/// Leaves the line's end.
inline void skipLine(std::string_view &rest) {
  rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
}

/// A source without the `#!` line that it may start with.
inline std::string_view afterInterpreterLine(std::string_view text) {
  if (text.starts_with("#!"))
    skipLine(text);
  return text;
}

} // namespace stacc::frontend
