// Integers that are spelled as an optional `-` and digits.
#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace stacc::rt {

template <typename Integer>
struct Decimal {
  /// Zero unless it fits.
  Integer value = 0;
  bool fits = false;
};

/// Nothing unless the whole text is spelled so.
template <typename Integer>
std::optional<Decimal<Integer>> readDecimal(std::string_view text) {
  Integer value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (text.empty() || stop != text.data() + text.size())
    return std::nullopt;
  return Decimal<Integer>{value, error == std::errc()};
}

/// As `readDecimal`, but `+` may stand where `-` may.
template <typename Integer>
std::optional<Decimal<Integer>> readSignedDecimal(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-"))
    text.remove_prefix(1);
  return readDecimal<Integer>(text);
}

} // namespace stacc::rt
