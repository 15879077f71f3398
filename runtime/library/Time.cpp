#include "runtime/library/Time.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/PlainLocale.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <cmath>
#include <ctime>

namespace stacc::rt {
namespace {

constexpr int64_t microsecondsInSecond = 1'000'000;
constexpr double nanosecondsInSecond = 1e9;
/// Some 30 million years: well within both a time_t and the year of a `struct tm`.
constexpr double mostSeconds = 1e15;

struct Moment {
  time_t seconds;
  int64_t microseconds;
  tm parts;
};

Moment momentAt(double seconds, bool isLocal) {
  const double whole = std::floor(seconds);
  const int64_t microseconds = std::llround((seconds - whole) * microsecondsInSecond);
  Moment moment{static_cast<time_t>(whole) + microseconds / microsecondsInSecond,
                microseconds % microsecondsInSecond,
                {}};
  if (isLocal) {
    // Unlike `localtime`, `localtime_r` need not notice that TZ has changed.
    tzset();
    localtime_r(&moment.seconds, &moment.parts);
  } else {
    gmtime_r(&moment.seconds, &moment.parts);
    moment.parts.tm_zone = "UTC";
  }
  return moment;
}

/// Formats one conversion, such as `%-d`. False if it asks for too wide a field.
bool appendConversion(Buffer &out, std::string_view conversion, const Moment &moment) {
  // `strftime` would take the parts for local time.
  if (conversion == "%s") {
    appendInteger(out, moment.seconds);
    return true;
  }
  if (conversion == "%f") {
    char digits[integerRoom];
    const char *end = formatInteger(digits, microsecondsInSecond + moment.microseconds);
    out << std::string_view(digits + 1, end);
    return true;
  }
  // With a space before it, a size of zero can only mean that there was no room.
  Buffer format;
  const char *terminated = (format << ' ' << conversion).cString();
  char text[256];
  size_t size = 0;
  {
    const PlainLocale plain;
    size = std::strftime(text, sizeof text, terminated, &moment.parts);
  }
  if (size > 0)
    out << std::string_view(text + 1, text + size);
  return size > 0;
}

} // namespace

Str stacc_format_time(double seconds, Str pattern, int64_t isLocal) {
  if (std::isnan(seconds) || std::abs(seconds) > mostSeconds) {
    fail("{word} cannot format the time {0}: it is out of range", floatValue(seconds));
    return emptyString;
  }
  const Moment moment = momentAt(seconds, isLocal != 0);
  const Text whole(pattern);
  Buffer scratch;
  std::string_view rest = toBytes(whole, scratch);
  Buffer out;
  for (size_t percent = 0; (percent = rest.find('%')) != std::string_view::npos;) {
    const size_t letter = rest.find_first_not_of("_-^#0123456789EO", percent + 1);
    if (letter == std::string_view::npos)
      break;
    if (!appendConversion(out << slice(rest, 0, percent), slice(rest, percent, letter + 1),
                          moment)) {
      fail("{word} cannot format by {0}: a width is out of range", toValue(pattern));
      return emptyString;
    }
    rest.remove_prefix(letter + 1);
  }
  return stringFromBytes((out << rest).view());
}

double stacc_clock() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / nanosecondsInSecond;
}

void stacc_sleep(double seconds) {
  if (std::isnan(seconds) || seconds < 0 || seconds > mostSeconds)
    return fail("{word} cannot wait for {0} seconds: that is out of range", floatValue(seconds));
  flushOutput();
  const double whole = std::floor(seconds);
  timespec left{static_cast<time_t>(whole),
                static_cast<long>((seconds - whole) * nanosecondsInSecond)};
  do
    pollInterrupt();
  while (nanosleep(&left, &left) != 0 && errno == EINTR);
}

} // namespace stacc::rt
