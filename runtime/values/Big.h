// Big integers as values: what freeing, comparing, hashing and printing need of them. Nothing here
// uses GMP, so only a program that does arithmetic on them links it.
#pragma once

#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

#include <optional>

namespace stacc::rt {

/// A sign and a magnitude, whose 64-bit limbs follow, lowest first, where GMP can read them.
struct Big : Object {
  /// How many limbs are in use, negated for a negative number. The highest is not zero.
  int32_t size;
  /// How many limbs fit.
  uint32_t capacity;

  static constexpr size_t blockSizeFor(size_t capacity) {
    return sizeof(Big) + capacity * sizeof(uint64_t);
  }
  uint64_t *limbs() { return reinterpret_cast<uint64_t *>(this + 1); }
  [[nodiscard]] const uint64_t *limbs() const {
    return reinterpret_cast<const uint64_t *>(this + 1);
  }
  [[nodiscard]] bool isNegative() const { return size < 0; }
  [[nodiscard]] std::span<const uint64_t> magnitude() const {
    return {limbs(), static_cast<size_t>(isNegative() ? -size : size)};
  }
};

/// Zero, with room for at least that many limbs.
Big *newBig(size_t capacity);
Big *bigOf(int64_t number);

/// The nearest float, or an infinity.
double bigToFloat(const Big &big);

/// Nothing if it does not fit.
inline std::optional<int64_t> bigToInteger(const Big &big) {
  if (big.size == 0)
    return 0;
  const uint64_t lowest = big.limbs()[0];
  const auto number = static_cast<int64_t>(big.isNegative() ? -lowest : lowest);
  if (big.magnitude().size() > 1 || (number < 0) != big.isNegative())
    return std::nullopt;
  return number;
}

/// -1, 0 or 1, with no rounding. The other number is of any kind, but is no nan.
int64_t orderBig(const Big &big, Value other);

/// Appends the magnitude in decimal. Whoever makes the first big sets it.
[[gnu::visibility("hidden")]] extern void (*appendBigDigits)(Buffer &out, const Big &big);
/// With its sign.
void appendBig(Buffer &out, const Big &big);

} // namespace stacc::rt
