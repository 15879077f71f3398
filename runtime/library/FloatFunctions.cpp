#include "runtime/library/FloatFunctions.h"

#include <cmath>

namespace stacc::rt {

double stacc_arctan2(double y, double x) { return std::atan2(y, x); }
double stacc_hypot(double x, double y) { return std::hypot(x, y); }
double stacc_log2(double number) { return std::log2(number); }
double stacc_log10(double number) { return std::log10(number); }

} // namespace stacc::rt
