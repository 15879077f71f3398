#include "lib/frontend/stacc/Literals.h"

#include "lib/support/Text.h"

#include <utf8proc.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdlib>

namespace stacc::frontend::stacc_syntax {
namespace {

constexpr std::string_view decimalDigits = "0123456789";
constexpr std::string_view hexDigits = "0123456789abcdefABCDEF";

bool consistsOf(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == std::string_view::npos;
}

uint64_t hexValue(std::string_view digits) {
  uint64_t value = 0;
  std::from_chars(digits.begin(), digits.end(), value, 16);
  return value;
}

/// The digits of the `\u{...}` that starts the text; empty if none does.
std::string_view unicodeEscapeDigits(std::string_view text) {
  constexpr std::string_view opening = "\\u{";
  constexpr size_t maxDigits = 6;
  if (!text.starts_with(opening))
    return {};
  const std::string_view rest = text.substr(opening.size(), maxDigits + 1);
  const size_t close = rest.find('}');
  if (close == std::string_view::npos || !consistsOf(rest.substr(0, close), hexDigits))
    return {};
  return rest.substr(0, close);
}

} // namespace

Number readNumber(std::string_view word) {
  using Kind = Number::Kind;
  if ((word.starts_with("0x") || word.starts_with("0X")) && consistsOf(word.substr(2), hexDigits)) {
    if (word.size() > 2 + 16)
      return {Kind::OutOfRange};
    return {Kind::Integer, static_cast<int64_t>(hexValue(word.substr(2)))};
  }

  const std::string_view magnitude = word.substr(word.starts_with('+') || word.starts_with('-'));
  if (!consistsOf(magnitude.substr(0, 1), ".0123456789"))
    return {};
  if (word.starts_with('+'))
    word = magnitude;

  if (consistsOf(magnitude, decimalDigits)) {
    int64_t value = 0;
    const bool fits = std::from_chars(word.begin(), word.end(), value).ec == std::errc();
    return {fits ? Kind::Integer : Kind::OutOfRange, value};
  }

  double value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (end != word.end())
    return {};
  if (error == std::errc::result_out_of_range)
    value = std::strtod(std::string(word).c_str(), nullptr);
  return {Kind::Float, std::bit_cast<int64_t>(value)};
}

std::string readString(const Token &token, Diagnostics &diagnostics) {
  constexpr std::string_view letters = "ntr0e\\\"";
  constexpr char meanings[] = "\n\t\r\0\x1b\\\"";

  std::string text;
  const size_t end = token.text.size() - 1;
  for (size_t i = 1; i < end;) {
    const std::string_view rest = token.text.substr(i);
    const bool escapes = rest[0] == '\\';
    if (const size_t known = letters.find(rest[1]); escapes && known != std::string_view::npos) {
      text += meanings[known];
      i += 2;
    } else if (const std::string_view digits = escapes ? unicodeEscapeDigits(rest) : "";
               !digits.empty()) {
      const auto code = static_cast<utf8proc_int32_t>(hexValue(digits));
      const auto size = static_cast<uint32_t>(digits.end() + 1 - rest.begin());
      if (utf8proc_codepoint_valid(code))
        appendCharacter(text, static_cast<char32_t>(code));
      else
        diagnostics.error({token.span.file, token.span.offset + static_cast<uint32_t>(i), size},
                          quote(rest.substr(0, size)) +
                              " is out of range: no character has this code point");
      i += size;
    } else {
      text += token.text[i++];
    }
  }
  return text;
}

} // namespace stacc::frontend::stacc_syntax
