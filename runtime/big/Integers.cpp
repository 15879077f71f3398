#include "runtime/big/Integers.h"

#include "runtime/host/Error.h"

#include <numeric>
#include <optional>
#include <utility>

namespace stacc::rt {
namespace {

uint64_t magnitudeOf(int64_t x) { return x < 0 ? -static_cast<uint64_t>(x) : x; }

uint64_t multiplyModulo(uint64_t x, uint64_t y, uint64_t modulus) {
  return static_cast<__uint128_t>(x) * y % modulus;
}

/// By Euclid's algorithm, keeping the multiple of `x` that each remainder is congruent to.
std::optional<uint64_t> inverseModulo(uint64_t x, uint64_t modulus) {
  uint64_t remainder = modulus;
  __int128_t factor = 0;
  for (__int128_t nextFactor = 1; x != 0;) {
    factor = std::exchange(nextFactor, factor - remainder / x * nextFactor);
    remainder = std::exchange(x, remainder % x);
  }
  if (remainder != 1)
    return std::nullopt;
  return factor < 0 ? factor + modulus : factor;
}

} // namespace

int64_t stacc_checked_power(int64_t base, int64_t exponent) {
  int64_t result = 1;
  // The base is squared only while a later round will use it, so no overflow is a false one.
  for (; exponent > 0; exponent >>= 1)
    if (((exponent & 1) && __builtin_mul_overflow(result, base, &result)) ||
        (exponent > 1 && __builtin_mul_overflow(base, base, &base))) {
      fail(overflowMessage);
      break;
    }
  return result;
}

int64_t stacc_integer_gcd(int64_t x, int64_t y) {
  const uint64_t divisor = std::gcd(magnitudeOf(x), magnitudeOf(y));
  if (divisor > INT64_MAX)
    fail(overflowMessage);
  return static_cast<int64_t>(divisor);
}

int64_t stacc_integer_square_root(int64_t x) {
  if (x < 0) {
    fail(negativeRootMessage, integerValue(x));
    return 0;
  }
  // Rounding to a float can carry the root up to the next integer, but never down.
  const auto root = static_cast<uint64_t>(__builtin_sqrt(static_cast<double>(x)));
  return static_cast<int64_t>(root - (root * root > static_cast<uint64_t>(x)));
}

int64_t stacc_integer_power_modulo(int64_t base, int64_t exponent, int64_t modulus) {
  if (modulus == 0) {
    fail(zeroDivisorMessage);
    return 0;
  }
  const uint64_t size = magnitudeOf(modulus);
  const uint64_t rest = magnitudeOf(base) % size;
  std::optional<uint64_t> square = base < 0 ? (size - rest) % size : rest;
  if (exponent < 0)
    square = inverseModulo(*square, size);
  if (!square) {
    fail(noInverseMessage, integerValue(base), integerValue(modulus));
    return 0;
  }
  uint64_t result = 1 % size;
  for (uint64_t bits = magnitudeOf(exponent); bits != 0; bits >>= 1) {
    if (bits & 1)
      result = multiplyModulo(result, *square, size);
    square = multiplyModulo(*square, *square, size);
  }
  return static_cast<int64_t>(modulus < 0 && result != 0 ? result - size : result);
}

} // namespace stacc::rt
