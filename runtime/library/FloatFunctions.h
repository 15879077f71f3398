// The functions of libm that are no built-in word.
#pragma once

namespace stacc::rt {

extern "C" {
double stacc_arctan2(double y, double x);
double stacc_hypot(double x, double y);
double stacc_log2(double number);
double stacc_log10(double number);
}

} // namespace stacc::rt
