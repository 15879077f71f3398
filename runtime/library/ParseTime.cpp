// ISO 8601: calendar, ordinal and week dates, each with or without its separators.
#include "runtime/host/Error.h"
#include "runtime/library/Scanner.h"
#include "runtime/library/Time.h"
#include "runtime/values/Text.h"

#include <chrono>
#include <ctime>
#include <optional>

namespace stacc::rt {
namespace {

namespace chrono = std::chrono;

class TimeReader : Scanner {
public:
  using Scanner::Scanner;

  Value read(bool isLocal) {
    int64_t seconds = readDate().time_since_epoch().count() * secondsInDay;
    std::optional<int64_t> offset;
    if (skip('T') || skip('t') || skip(' ')) {
      seconds += readTimeOfDay();
      offset = readOffset();
    }
    require(atEnd(), notIso);
    seconds = offset ? seconds - *offset : isLocal ? fromLocal(seconds) : seconds;
    return fraction ? floatValue(static_cast<double>(seconds) + *fraction) : integerValue(seconds);
  }

  /// The first thing that was wrong. Reading goes on after it, and gives junk.
  std::string_view problem;

private:
  static constexpr std::string_view notIso =
      "expected ISO 8601, such as 2024-02-29 or 2024-02-29T18:30:00+01:00";

  void require(bool holds, std::string_view otherwise) {
    if (!holds && problem.empty())
      problem = otherwise;
  }

  int readNumber(int digits) {
    int number = 0;
    for (; digits > 0 && isDigit(peek()); --digits)
      number = number * 10 + (*next++ - '0');
    require(digits == 0, notIso);
    return number;
  }

  [[nodiscard]] ptrdiff_t digitsAhead() const {
    return std::find_if_not(next, end, isDigit) - next;
  }

  chrono::sys_days readDate() {
    const chrono::year year(readNumber(4));
    const bool hasDashes = skip('-');
    if (skip('W'))
      return readWeekDate(year, hasDashes);
    if (digitsAhead() == 3) {
      const int day = readNumber(3);
      require(day >= 1 && day <= (year.is_leap() ? 366 : 365), "the day is out of range");
      return chrono::sys_days(year / chrono::January / 1) + chrono::days(day - 1);
    }
    const chrono::month month(readNumber(2));
    const bool hasDay = !hasDashes || !atEnd();
    require(!hasDay || !hasDashes || skip('-'), notIso);
    const chrono::year_month_day date = year / month / (hasDay ? readNumber(2) : 1);
    require(month.ok(), "the month is out of range");
    require(date.ok(), "the day is out of range");
    return date.ok() ? chrono::sys_days(date) : chrono::sys_days();
  }

  /// A week belongs to the year that its Thursday is in.
  chrono::sys_days readWeekDate(chrono::year year, bool hasDashes) {
    const int week = readNumber(2);
    const int weekday = (hasDashes ? skip('-') : isDigit(peek())) ? readNumber(1) : 1;
    const chrono::sys_days thursday =
        chrono::sys_days(year / chrono::January / chrono::Thursday[1]) + chrono::weeks(week - 1);
    require(chrono::year_month_day(thursday).year() == year, "the week is out of range");
    require(weekday >= 1 && weekday <= 7, "the day is out of range");
    return thursday + chrono::days(weekday - static_cast<int>(chrono::Thursday.iso_encoding()));
  }

  /// A leap second counts as the second after it, and 24:00 as the start of the next day.
  int64_t readTimeOfDay() {
    int64_t seconds = readNumber(2) * secondsInHour;
    int64_t lastUnit = secondsInHour;
    const bool hasColons = peek() == ':';
    for (const int64_t unit : {secondsInMinute, int64_t{1}}) {
      if (hasColons ? !skip(':') : !isDigit(peek()))
        break;
      const int count = readNumber(2);
      require(count <= (unit == 1 ? 60 : 59),
              unit == 1 ? "the second is out of range" : "the minute is out of range");
      seconds += count * unit;
      lastUnit = unit;
    }
    const bool isLeapSecond = lastUnit == 1 && std::string_view(next - 2, next) == "60";
    if (skip('.') || skip(','))
      fraction = readFraction() * static_cast<double>(lastUnit);
    require(static_cast<double>(seconds) + fraction.value_or(0) <= secondsInDay + isLeapSecond,
            "the hour is out of range");
    return seconds;
  }

  double readFraction() {
    const std::string_view digits = takeDigits();
    require(!digits.empty(), notIso);
    double numerator = 0;
    double denominator = 1;
    // A double has no use for more.
    for (const char digit : slice(digits, 0, std::min<size_t>(digits.size(), 15))) {
      numerator = numerator * 10 + (digit - '0');
      denominator *= 10;
    }
    return numerator / denominator;
  }

  /// In seconds ahead of UTC.
  std::optional<int64_t> readOffset() {
    skip(' ');
    if (skip('Z') || skip('z') || skip("UTC"))
      return 0;
    const int sign = skip('+') ? 1 : skip('-') || skip("\u2212") ? -1 : 0;
    if (sign == 0)
      return std::nullopt;
    const int hours = readNumber(2);
    const int minutes = skip(':') || isDigit(peek()) ? readNumber(2) : 0;
    require(hours < 24 && minutes < 60, "the offset is out of range");
    return sign * (hours * secondsInHour + minutes * secondsInMinute);
  }

  /// From the time that a clock in UTC would show alike.
  static int64_t fromLocal(time_t seconds) {
    tm parts{};
    gmtime_r(&seconds, &parts);
    parts.tm_isdst = -1;
    return mktime(&parts);
  }

  std::optional<double> fraction;
};

} // namespace

Value stacc_parse_time(Str string, int64_t isLocal) {
  const Text text(string);
  TimeReader reader(trimmed(text));
  const Value seconds = reader.read(isLocal != 0);
  if (!reader.problem.empty()) {
    Buffer message;
    fail((message << "{word} cannot convert {0}: " << reader.problem).view(), toValue(string));
  }
  return seconds;
}

} // namespace stacc::rt
