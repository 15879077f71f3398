#include "runtime/values/Numbers.h"
#include "runtime/values/Utf8.h"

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

void appendZeros(Buffer &out, size_t count) { std::memset(out.extend(count), '0', count); }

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
    appendZeros(out << "0.", -exponent - 1);
    out << digits;
  } else if (decimal.exponent >= 0) {
    appendZeros(out << digits, decimal.exponent);
    out << ".0";
  } else {
    out << slice(digits, 0, exponent + 1) << '.' << from(digits, exponent + 1);
  }
}

} // namespace stacc::rt
