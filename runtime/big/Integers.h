// Exact arithmetic on 64-bit integers. It is kept apart from bigs so that it needs no GMP.
#pragma once

#include <cstdint>

namespace stacc::rt {

// Errors that the compiler, these functions and those on bigs all word alike.
inline constexpr const char *noIntegerMessage =
    "{0} is out of range for {word}: no integer holds it";
inline constexpr const char *noInverseMessage =
    "a negative exponent is out of range for {word}: {0} has no inverse modulo {1}";
inline constexpr const char *negativeRootMessage = "{0} is out of range for {word}: it is negative";
inline constexpr const char *zeroDivisorMessage = "division by zero in {word}";
inline constexpr const char *overflowMessage = "integer overflow in {word}";

extern "C" {
/// The exponent is not negative.
int64_t stacc_checked_power(int64_t base, int64_t exponent);
int64_t stacc_integer_gcd(int64_t x, int64_t y);
int64_t stacc_integer_square_root(int64_t x);
int64_t stacc_integer_power_modulo(int64_t base, int64_t exponent, int64_t modulus);
}

} // namespace stacc::rt
