// Times, as seconds since 1970 began in UTC. Time zones are the C library's.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

inline constexpr int64_t secondsInMinute = 60;
inline constexpr int64_t secondsInHour = 60 * secondsInMinute;
inline constexpr int64_t secondsInDay = 24 * secondsInHour;

extern "C" {
/// From ISO 8601: a float if the text has a fraction, and otherwise an integer. `isLocal` says how
/// to read a time that names no zone.
Value stacc_parse_time(Str string, int64_t isLocal);
Str stacc_format_time(double seconds, Str pattern, int64_t isLocal);
double stacc_clock();
void stacc_sleep(double seconds);
}

} // namespace stacc::rt
