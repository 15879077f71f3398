// Only this file uses libm, so a program that needs none of it does not load it.
#include "runtime/values/Numbers.h"

#include <cmath>

namespace stacc::rt {

double stacc_float_power(double base, double exponent) { return std::pow(base, exponent); }
double stacc_float_remainder(double dividend, double divisor) {
  return std::fmod(dividend, divisor);
}
double stacc_sin(double radians) { return std::sin(radians); }
double stacc_cos(double radians) { return std::cos(radians); }
double stacc_tan(double radians) { return std::tan(radians); }
double stacc_arcsin(double number) { return std::asin(number); }
double stacc_arccos(double number) { return std::acos(number); }
double stacc_arctan(double number) { return std::atan(number); }
double stacc_exp(double number) { return std::exp(number); }
double stacc_ln(double number) { return std::log(number); }

} // namespace stacc::rt
