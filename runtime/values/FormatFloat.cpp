#include "runtime/values/Numbers.h"
#include "runtime/values/PlainLocale.h"
#include "runtime/values/Utf8.h"

#include <cfloat>
#include <cstdio>
#include <optional>

// Only Dragonbox is wanted from fmt. Its assertions would bring in the C++ library, and so would
// its exception class, which GCC emits unless it is private to this file.
#define FMT_HEADER_ONLY
#define FMT_BEGIN_NAMESPACE                                                                        \
  namespace fmt {                                                                                  \
  namespace {
#define FMT_END_NAMESPACE                                                                          \
  }                                                                                                \
  }
#define FMT_ASSERT(condition, message) static_cast<void>(0)
#include <fmt/format.h>

namespace stacc::rt {
namespace {

constexpr int lowestPlainExponent = -4;
constexpr int highestPlainExponent = 15;

/// Every float is exact with this many decimals, so the rest are zeros.
constexpr int64_t mostExactDecimals = DBL_MANT_DIG - DBL_MIN_EXP;

/// Through the C library, with at most `mostExactDecimals`.
void appendPrinted(Buffer &out, bool isScientific, double number, int64_t decimals) {
  char text[DBL_MAX_10_EXP + mostExactDecimals + 8];
  const int exact = static_cast<int>(std::min(decimals, mostExactDecimals));
  int size = 0;
  {
    const PlainLocale plain;
    size =
        std::snprintf(text, sizeof text, isScientific ? "%.*e" : "%.*f", exact, std::abs(number));
  }
  const std::string_view printed(text, size);
  const size_t digits = std::min(printed.find('e'), printed.size());
  (out << slice(printed, 0, digits)).repeat('0', decimals - exact) << from(printed, digits);
}

/// The magnitude times ten to the power `decimals`, rounded to even, if 128 bits can work it out.
std::optional<int64_t> scaleExactly(double number, int64_t decimals) {
  constexpr int fractionBits = DBL_MANT_DIG - 1;
  constexpr uint64_t leadingOne = uint64_t{1} << fractionBits;
  constexpr int64_t mostDecimals = 22;
  const auto bits = std::bit_cast<uint64_t>(std::abs(number));
  const int shift = DBL_MAX_EXP - 1 + fractionBits - static_cast<int>(bits >> fractionBits);
  if (decimals > mostDecimals || shift <= 0)
    return std::nullopt;
  if (shift >= 128)
    return 0;
  unsigned __int128 scaled = bits % leadingOne | leadingOne;
  for (int64_t i = 0; i < decimals; ++i)
    scaled *= 10;
  const unsigned __int128 half = static_cast<unsigned __int128>(1) << (shift - 1);
  scaled = (scaled + half - 1 + (scaled >> shift & 1)) >> shift;
  return scaled <= INT64_MAX ? std::optional(static_cast<int64_t>(scaled)) : std::nullopt;
}

} // namespace

void appendFloat(Buffer &out, double number) {
  if (std::isnan(number)) {
    out << "nan";
    return;
  }
  if (std::signbit(number))
    out << '-';
  if (std::isinf(number) || number == 0) {
    out << (number == 0 ? "0.0" : "inf");
    return;
  }

  const auto decimal = fmt::detail::dragonbox::to_decimal(std::abs(number));
  char storage[integerRoom];
  const std::string_view digits(storage,
                                formatInteger(storage, static_cast<int64_t>(decimal.significand)));
  const int exponent = decimal.exponent + static_cast<int>(digits.size()) - 1;
  if (exponent < lowestPlainExponent || exponent > highestPlainExponent) {
    out << digits.front() << (digits.size() > 1 ? "." : "") << from(digits, 1);
    out << (exponent < 0 ? "e-" : "e+") << (std::abs(exponent) < 10 ? "0" : "");
    appendInteger(out, std::abs(exponent));
  } else if (exponent < 0) {
    (out << "0.").repeat('0', -exponent - 1) << digits;
  } else if (decimal.exponent >= 0) {
    (out << digits).repeat('0', decimal.exponent) << ".0";
  } else {
    out << slice(digits, 0, exponent + 1) << '.' << from(digits, exponent + 1);
  }
}

void appendFixedMagnitude(Buffer &out, double number, int64_t decimals) {
  const std::optional<int64_t> scaled = scaleExactly(number, decimals);
  if (!scaled)
    return appendPrinted(out, false, number, decimals);
  char storage[integerRoom];
  const std::string_view digits(storage, formatInteger(storage, *scaled));
  const int64_t whole = std::ssize(digits) - decimals;
  if (whole <= 0)
    (out << "0.").repeat('0', -whole) << digits;
  else
    out << slice(digits, 0, whole) << (decimals > 0 ? "." : "") << from(digits, whole);
}

void appendScientificMagnitude(Buffer &out, double number, int64_t decimals) {
  appendPrinted(out, true, number, decimals);
}

} // namespace stacc::rt
