// Bigs that two registers hold. Many stay that small, as the products in modular arithmetic do, and
// calling GMP would cost several times the work itself.
#pragma once

#include "runtime/values/Big.h"
#include "runtime/values/Room.h"

namespace stacc::rt {

using Wide = __int128_t;

/// Of an integer or a big. Nothing unless its magnitude is below 2^126, so that no sum, difference
/// or quotient of two overflows.
inline std::optional<Wide> asWide(Value value) {
  if (tagOf(value) == Tag::Integer)
    return asInteger(value);
  const Big &big = *asBig(value);
  const std::span<const uint64_t> limbs = big.magnitude();
  const uint64_t high = limbs.size() > 1 ? limbs[1] : 0;
  if (limbs.size() > 2 || high >> 62 != 0)
    return std::nullopt;
  const Wide magnitude = Wide{high} << 64 | (limbs.empty() ? 0 : limbs[0]);
  return big.isNegative() ? -magnitude : magnitude;
}

/// Consumes the operands that `number` came from, and takes the place of the first if it can.
inline Big *bigInPlaceOf(Value first, Value second, Wide number) {
  release(second);
  Big *big = asBig(first);
  if (tagOf(first) != Tag::Big || !isUnique(big) || big->capacity < 2 ||
      isMostlyEmpty(sizeof number, big->capacity * sizeof(uint64_t))) {
    release(first);
    big = newBig(2);
  }
  const Wide magnitude = number < 0 ? -number : number;
  big->limbs()[0] = static_cast<uint64_t>(magnitude);
  big->limbs()[1] = static_cast<uint64_t>(magnitude >> 64);
  const int32_t count = big->limbs()[1] != 0 ? 2 : magnitude != 0;
  big->size = number < 0 ? -count : count;
  return big;
}

} // namespace stacc::rt
