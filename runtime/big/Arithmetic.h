// Arithmetic on bigs. A Value here is an integer or a big.
//
// Only functions whose names start with `stacc_big_` lead to GMP: that is how `staccc` knows
// whether to link it.
#pragma once

#include "runtime/Layout.h"

namespace stacc::rt {

extern "C" {
Big *stacc_big_from(Value value);
int64_t stacc_big_to_integer(Big *x);

Big *stacc_big_add(Value x, Value y);
Big *stacc_big_subtract(Value x, Value y);
Big *stacc_big_multiply(Value x, Value y);
Big *stacc_big_divide(Value x, Value y);
Big *stacc_big_remainder(Value x, Value y);
Big *stacc_big_modulo(Value x, Value y);
Big *stacc_big_negate(Big *x);
Big *stacc_big_absolute(Big *x);
Big *stacc_big_and(Value x, Value y);
Big *stacc_big_or(Value x, Value y);
Big *stacc_big_xor(Value x, Value y);

// The count or the exponent is not negative.
Big *stacc_big_shift_left(Big *x, int64_t count);
Big *stacc_big_shift_right(Big *x, int64_t count);
Big *stacc_big_power(Big *base, int64_t exponent);

Big *stacc_big_gcd(Value x, Value y);
Big *stacc_big_square_root(Big *x);
Big *stacc_big_power_modulo(Value base, Value exponent, Value modulus);
}

} // namespace stacc::rt
