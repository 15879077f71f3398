#include "runtime/values/Numbers.h"

#include "runtime/host/Error.h"
#include "runtime/values/Big.h"
#include "runtime/values/PlainLocale.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

#include <charconv>
#include <cstdlib>
#include <limits>
#include <optional>

namespace stacc::rt {
namespace {

constexpr uint64_t eightDigitLimit = 100'000'000;
constexpr uint64_t eightZeros = 0x3030303030303030;
constexpr int64_t mostDecimals = 100;

/// The eight digits of a number, one to a byte with the first lowest. Each step halves all the
/// groups at once, and divides by multiplying.
uint64_t spreadDigits(uint64_t number) {
  const uint64_t fours = number / 10000 | number % 10000 << 32;
  const uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
  const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8;
}

struct Digits {
  uint64_t text;
  size_t size;
};

/// A number of up to eight digits, with no zeros before it.
Digits leadingDigits(uint64_t number) {
  const uint64_t digits = spreadDigits(number);
  const size_t zeros = std::countr_zero(digits | uint64_t{1} << 56) / 8;
  return {(digits | eightZeros) >> 8 * zeros, 8 - zeros};
}

char *formatMagnitude(char *out, uint64_t number) {
  Digits digits{};
  if (number < eightDigitLimit) {
    digits = leadingDigits(number);
  } else {
    out = formatMagnitude(out, number / eightDigitLimit);
    digits = {spreadDigits(number % eightDigitLimit) | eightZeros, 8};
  }
  std::memcpy(out, &digits.text, sizeof digits.text);
  return out + digits.size;
}

[[gnu::noinline]] Str longIntegerToString(int64_t number) {
  char digits[integerRoom];
  const std::string_view text(digits, formatInteger(digits, number));
  return makeString(text, std::ssize(text));
}

bool skipOneOf(std::string_view &text, std::string_view characters) {
  const bool found = !text.empty() && characters.find(text.front()) != std::string_view::npos;
  text.remove_prefix(found ? 1 : 0);
  return found;
}

size_t skipDigits(std::string_view &text) {
  size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9')
    ++count;
  text.remove_prefix(count);
  return count;
}

/// Reads a short string that is all digits. Each step joins all the neighbouring groups at once.
std::optional<int64_t> readShortDigits(Str string) {
  if (!isShortAscii(string) || string == emptyString)
    return std::nullopt;
  const uint64_t digits = (shortText(string) ^ eightZeros) << 8 * (8 - shortSize(string));
  if (((digits + everyByte * (0x80 - 10)) & everyByte * 0x80) != 0)
    return std::nullopt;
  const uint64_t twos = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
  const uint64_t fours = (twos * 100 + (twos >> 16)) & 0x0000FFFF0000FFFF;
  return static_cast<uint32_t>(fours * 10000 + (fours >> 32));
}

/// Reads digits with perhaps a minus, if they are too few to overflow.
std::optional<int64_t> readShortInteger(std::string_view text) {
  const bool isNegative = text.starts_with('-');
  text.remove_prefix(isNegative ? 1 : 0);
  if (text.empty() || text.size() > std::numeric_limits<int64_t>::digits10)
    return std::nullopt;
  int64_t magnitude = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9')
      return std::nullopt;
    magnitude = magnitude * 10 + (digit - '0');
  }
  return isNegative ? -magnitude : magnitude;
}

/// Reads digits with a point and perhaps a minus, if they and the power of ten are both exact as
/// floats. One division then rounds correctly.
std::optional<double> readShortDecimal(std::string_view text) {
  static constexpr double powersOfTen[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool isNegative = text.starts_with('-');
  text.remove_prefix(isNegative ? 1 : 0);
  if (text.size() < 2 || text.size() > std::size(powersOfTen))
    return std::nullopt;
  int64_t digits = 0;
  size_t point = text.size();
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] >= '0' && text[i] <= '9')
      digits = digits * 10 + (text[i] - '0');
    else if (text[i] == '.' && point == text.size())
      point = i;
    else
      return std::nullopt;
  }
  if (point == text.size())
    return std::nullopt;
  const double magnitude = static_cast<double>(digits) / powersOfTen[text.size() - 1 - point];
  return isNegative ? -magnitude : magnitude;
}

enum class Spelling : uint8_t { None, Integer, HugeInteger, Float };

/// Says which literal the text is, and gives the value of an integer.
Spelling classify(std::string_view text, int64_t &integer) {
  const char *end = text.data() + text.size();
  if (text.starts_with("0x") || text.starts_with("0X")) {
    uint64_t bits = 0;
    const auto [stop, error] = std::from_chars(text.data() + 2, end, bits, 16);
    integer = static_cast<int64_t>(bits);
    const bool isHex = error == std::errc{} && stop == end && text.size() - 2 <= 2 * sizeof bits;
    return isHex ? Spelling::Integer : Spelling::None;
  }

  const char *start = text.data() + (text.starts_with('+') ? 1 : 0);
  skipOneOf(text, "+-");
  size_t digits = skipDigits(text);
  if (digits > 0 && text.empty())
    return std::from_chars(start, end, integer).ec == std::errc{} ? Spelling::Integer
                                                                  : Spelling::HugeInteger;
  if (skipOneOf(text, "."))
    digits += skipDigits(text);
  if (skipOneOf(text, "eE")) {
    skipOneOf(text, "+-");
    if (skipDigits(text) == 0)
      return Spelling::None;
  }
  return digits > 0 && text.empty() ? Spelling::Float : Spelling::None;
}

} // namespace

char *formatInteger(char *out, int64_t number) {
  const auto bits = static_cast<uint64_t>(number);
  *out = '-';
  return number < 0 ? formatMagnitude(out + 1, -bits) : formatMagnitude(out, bits);
}

void appendInteger(Buffer &out, int64_t number) {
  const char *end = formatInteger(out.extend(integerRoom), number);
  out.truncate(end - out.data());
}

void appendMagnitude(Buffer &out, uint64_t number) {
  const char *end = formatMagnitude(out.extend(integerRoom), number);
  out.truncate(end - out.data());
}

Str integerToString(int64_t number) {
  if (static_cast<uint64_t>(number) >= eightDigitLimit / 10)
    return longIntegerToString(number);
  const Digits digits = leadingDigits(number);
  return shortString(digits.text, digits.size, digits.size);
}

Str stacc_fixed(Value number, int64_t decimals) {
  if (decimals < 0 || decimals > mostDecimals) {
    fail("{word} takes 0 to {1} decimals, so {0} is out of range", integerValue(decimals),
         integerValue(mostDecimals));
    return emptyString;
  }
  Buffer text;
  if (tagOf(number) != Tag::Float) {
    if (tagOf(number) == Tag::Big)
      appendBig(text, *asBig(number));
    else
      appendInteger(text, asInteger(number));
    (text << (decimals > 0 ? "." : "")).repeat('0', decimals);
  } else if (const double real = asFloat(number); __builtin_isfinite(real)) {
    appendFixedMagnitude(text << (__builtin_signbit(real) ? "-" : ""), real, decimals);
  } else {
    appendFloat(text, real);
  }
  return makeString(text.view(), static_cast<int64_t>(text.size()));
}

int64_t stacc_parse_integer(Str string) {
  if (const std::optional<int64_t> plain = readShortDigits(string))
    return *plain;
  const Text text(string);
  if (const std::optional<int64_t> plain = readShortInteger(text))
    return *plain;
  int64_t integer = 0;
  if (const Spelling spelling = classify(trimmed(text), integer); spelling != Spelling::Integer)
    fail(spelling == Spelling::HugeInteger
             ? "{word} cannot convert {0}: the integer is out of range"
             : "{word} cannot convert {0} to an integer",
         toValue(string));
  return integer;
}

double stacc_parse_float(Str string) {
  const Text whole(string);
  if (const std::optional<double> number = readShortDecimal(whole))
    return *number;
  const std::string_view text = trimmed(whole);
  int64_t integer = 0;
  const Spelling spelling = classify(text, integer);
  if (spelling == Spelling::Float || spelling == Spelling::HugeInteger) {
    Buffer copy;
    const char *terminated = (copy << text).cString();
    const PlainLocale plain;
    return std::strtod(terminated, nullptr);
  }
  if (spelling != Spelling::Integer)
    fail("{word} cannot convert {0} to a float", toValue(string));
  return static_cast<double>(integer);
}

int64_t stacc_integer_power(int64_t base, int64_t exponent) {
  uint64_t result = 1;
  for (auto square = static_cast<uint64_t>(base); exponent > 0; exponent >>= 1, square *= square)
    if (exponent & 1)
      result *= square;
  return static_cast<int64_t>(result);
}

} // namespace stacc::rt
