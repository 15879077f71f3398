// Numbers as text, and the arithmetic that generated code does not do itself.
#pragma once

#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

/// The room that `formatInteger` needs, which is more than it keeps.
inline constexpr size_t integerRoom = 32;
/// Gives the end of the digits.
char *formatInteger(char *out, int64_t number);
Str integerToString(int64_t number);
void appendInteger(Buffer &out, int64_t number);
void appendMagnitude(Buffer &out, uint64_t number);
/// The shortest text that reads back the same: `2.0`, `0.1`, `1e+16`, `1e-05`, `inf`, `nan`.
void appendFloat(Buffer &out, double number);
/// With that many decimals, exactly rounded, and no sign. The number is finite.
void appendFixedMagnitude(Buffer &out, double number, int64_t decimals);
/// As `printf` writes it under `%.*e`, but with no sign. The number is finite.
void appendScientificMagnitude(Buffer &out, double number, int64_t decimals);

extern "C" {
Str stacc_fixed(Value number, int64_t decimals);
int64_t stacc_parse_integer(Str string);
double stacc_parse_float(Str string);

int64_t stacc_integer_power(int64_t base, int64_t exponent);
double stacc_float_power(double base, double exponent);
double stacc_float_remainder(double dividend, double divisor);
double stacc_sin(double radians);
double stacc_cos(double radians);
double stacc_tan(double radians);
double stacc_arcsin(double number);
double stacc_arccos(double number);
double stacc_arctan(double number);
double stacc_exp(double number);
double stacc_ln(double number);
}

} // namespace stacc::rt
