#include "runtime/values/Big.h"

#include <cfloat>

namespace stacc::rt {
namespace {

constexpr int limbBits = 64;
constexpr int fractionBits = DBL_MANT_DIG - 1;
constexpr int exponentBias = DBL_MAX_EXP - 1;

using Magnitude = std::span<const uint64_t>;

int64_t orderMagnitudes(Magnitude left, Magnitude right) {
  if (left.size() != right.size())
    return left.size() < right.size() ? -1 : 1;
  for (size_t i = left.size(); i-- > 0;)
    if (left[i] != right[i])
      return left[i] < right[i] ? -1 : 1;
  return 0;
}

int64_t orderSigned(const Big &left, bool rightIsNegative, Magnitude right) {
  const int64_t sign = left.isNegative() ? -1 : 1;
  return left.isNegative() != rightIsNegative ? sign
                                              : sign * orderMagnitudes(left.magnitude(), right);
}

/// For a finite float of at least 2^63, which is a whole number.
int64_t orderWithLargeFloat(const Big &big, double number) {
  const auto bits = std::bit_cast<uint64_t>(__builtin_fabs(number));
  const uint64_t leadingOne = uint64_t{1} << fractionBits;
  const uint64_t shift = (bits >> fractionBits) - exponentBias - fractionBits;
  const auto shifted = static_cast<unsigned __int128>(bits % leadingOne | leadingOne)
                       << shift % limbBits;
  uint64_t limbs[DBL_MAX_EXP / limbBits + 1] = {};
  const size_t lowest = shift / limbBits;
  limbs[lowest] = static_cast<uint64_t>(shifted);
  limbs[lowest + 1] = static_cast<uint64_t>(shifted >> limbBits);
  return orderSigned(big, number < 0, {limbs, lowest + (limbs[lowest + 1] != 0 ? 2 : 1)});
}

int64_t orderWithInteger(const Big &big, int64_t number) {
  const auto bits = static_cast<uint64_t>(number);
  const uint64_t limb = number < 0 ? -bits : bits;
  return orderSigned(big, number < 0, {&limb, number == 0 ? 0U : 1U});
}

} // namespace

void (*appendBigDigits)(Buffer &out, const Big &big);

Big *newBig(size_t capacity) {
  const size_t blockSize = roundToGranule(Big::blockSizeFor(capacity));
  auto *big = static_cast<Big *>(allocate(blockSize));
  *big = {{countStep}, 0, static_cast<uint32_t>((blockSize - sizeof(Big)) / sizeof(uint64_t))};
  return big;
}

Big *bigOf(int64_t number) {
  Big *big = newBig(1);
  const auto bits = static_cast<uint64_t>(number);
  big->size = (number > 0) - (number < 0);
  big->limbs()[0] = number < 0 ? -bits : bits;
  return big;
}

double bigToFloat(const Big &big) {
  const Magnitude limbs = big.magnitude();
  const double sign = big.isNegative() ? -1 : 1;
  if (limbs.size() <= 1)
    return limbs.empty() ? 0 : sign * static_cast<double>(limbs[0]);
  if (limbs.size() > DBL_MAX_EXP / limbBits)
    return sign * __builtin_inf();

  // The highest 64 bits round as the whole does, if their lowest says whether anything was cut off.
  const size_t below = limbs.size() - 2;
  const int zeros = std::countl_zero(limbs.back());
  const auto top = (static_cast<unsigned __int128>(limbs.back()) << limbBits | limbs[below])
                   << zeros;
  const bool isInexact = static_cast<uint64_t>(top) != 0 ||
                         std::ranges::any_of(limbs.first(below), [](uint64_t l) { return l != 0; });
  const uint64_t highest = static_cast<uint64_t>(top >> limbBits) | (isInexact ? 1 : 0);
  const uint64_t exponent = (below + 1) * limbBits - zeros;
  return sign * static_cast<double>(highest) *
         std::bit_cast<double>((exponent + exponentBias) << fractionBits);
}

double stacc_big_to_float(Big *big) { return bigToFloat(*big); }

int64_t orderBig(const Big &big, Value other) {
  if (tagOf(other) == Tag::Big)
    return orderSigned(big, asBig(other)->isNegative(), asBig(other)->magnitude());
  if (tagOf(other) == Tag::Integer)
    return orderWithInteger(big, asInteger(other));
  const double number = asFloat(other);
  if (__builtin_isinf(number))
    return number < 0 ? 1 : -1;
  if (__builtin_fabs(number) >= 0x1p63)
    return orderWithLargeFloat(big, number);
  const auto whole = static_cast<int64_t>(number);
  const double fraction = number - static_cast<double>(whole);
  const int64_t order = orderWithInteger(big, whole);
  return order != 0 ? order : (fraction < 0) - (fraction > 0);
}

void appendBig(Buffer &out, const Big &big) {
  appendBigDigits(out << (big.isNegative() ? "-" : ""), big);
}

} // namespace stacc::rt
