// The arithmetic and comparisons in which Stacklang differs from the core.
#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/stacklang/Blocks.h"
#include "runtime/stacklang/Words.h"
#include "runtime/values/Compare.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

#include <algorithm>
#include <cmath>

namespace stacc::rt {
namespace {

constexpr double twoToThe63 = 9223372036854775808.0;

int64_t failWithOverflow() {
  fail("integer overflow in {word}: the result does not fit in 64 bits");
  return 0;
}

int64_t exactPower(int64_t base, int64_t exponent) {
  int64_t result = 1;
  for (; exponent > 0; exponent >>= 1)
    if (((exponent & 1) && __builtin_mul_overflow(result, base, &result)) ||
        (exponent > 1 && __builtin_mul_overflow(base, base, &base)))
      return failWithOverflow();
  return result;
}

uint64_t magnitude(int64_t number) {
  return number < 0 ? 0 - static_cast<uint64_t>(number) : number;
}

/// How far a number is above the double nearest to it.
int64_t roundingError(Value number) {
  if (tagOf(number) != Tag::Integer)
    return 0;
  const double rounded = toFloat(number);
  return rounded == twoToThe63 ? asInteger(number) - INT64_MAX - 1
                               : asInteger(number) - static_cast<int64_t>(rounded);
}

int64_t parseInteger(Str string) {
  const Text text(string);
  const auto number = readSignedDecimal<int64_t>(trimmed(text));
  if (!number) {
    fail("{word} expects the digits of an integer, found {0}", toValue(string));
    return 0;
  }
  return number->fits ? number->value : failWithOverflow();
}

/// Two packs of one length, and the position of the next items to compare.
struct OpenPair {
  const List *left;
  const List *right;
  int64_t next;
};

/// Compares all but the items of two packs, which it leaves in `open`.
bool startComparing(Value left, Value right, Vector<OpenPair> &open) {
  if (left.tag != right.tag)
    return isNumber(left) && isNumber(right) && toFloat(left) == toFloat(right) &&
           roundingError(left) == roundingError(right);
  if (tagOf(left) == Tag::Block)
    return stacklang::factsOf(left).number == stacklang::factsOf(right).number;
  if (tagOf(left) != Tag::List)
    return stacc_equal(left, right) != 0;
  open.push({asList(left), asList(right), 0});
  return asList(left)->length == asList(right)->length;
}

} // namespace

double stacc_stacklang_quotient(int64_t dividend, int64_t divisor) {
  constexpr uint64_t largestExact = uint64_t{1} << 53;
  const uint64_t top = magnitude(dividend);
  const uint64_t bottom = magnitude(divisor);
  if (top <= largestExact && bottom <= largestExact)
    return static_cast<double>(dividend) / static_cast<double>(divisor);

  // Long division, until there are bits to spare. The last one records that a remainder is left,
  // so that the conversion is the only rounding.
  uint64_t bits = top / bottom;
  uint64_t rest = top % bottom;
  int exponent = 0;
  for (; rest != 0 && bits < 4 * largestExact; --exponent) {
    bits = 2 * bits + 2 * rest / bottom;
    rest = 2 * rest % bottom;
  }
  const double size = std::ldexp(static_cast<double>(bits | (rest != 0)), exponent);
  return (dividend < 0) == (divisor < 0) ? size : -size;
}

int64_t stacc_stacklang_break_tie(Value left, Value right) {
  return std::clamp<int64_t>(roundingError(left) - roundingError(right), -1, 1);
}

double stacc_stacklang_modulo(double dividend, double divisor) {
  if (divisor == 0)
    fail("division by zero in {word}");
  const double rest = std::fmod(dividend, divisor);
  if (rest == 0)
    return std::copysign(0.0, divisor);
  return (rest < 0) == (divisor < 0) ? rest : rest + divisor;
}

Value stacc_stacklang_power(Value base, Value exponent) {
  const double x = toFloat(base);
  const double y = toFloat(exponent);
  if (tagOf(base) == Tag::Integer && tagOf(exponent) == Tag::Integer && y >= 0)
    return integerValue(exactPower(asInteger(base), asInteger(exponent)));
  if (x == 0 && y < 0)
    fail("division by zero in {word}: zero has no negative power");
  else if (x < 0 && std::isfinite(y) && y != std::trunc(y))
    fail("{word} expects a power with a real result, but {0} to the {1} has none", base, exponent);
  return floatValue(std::pow(x, y));
}

int64_t stacc_stacklang_factorial(int64_t number) {
  if (number < 0)
    fail("{word} expects an integer from 0 up, found {0}", integerValue(number));
  int64_t product = 1;
  for (; number > 1; --number)
    if (__builtin_mul_overflow(product, number, &product))
      return failWithOverflow();
  return product;
}

int64_t stacc_stacklang_to_integer(Value value) {
  if (tagOf(value) == Tag::Integer)
    return asInteger(value);
  if (tagOf(value) == Tag::String)
    return parseInteger(asString(value));
  if (tagOf(value) != Tag::Float || std::isnan(asFloat(value))) {
    fail("{word} expects a string or a number, found {t0}", value);
    return 0;
  }
  const double number = asFloat(value);
  return number >= -twoToThe63 && number < twoToThe63 ? static_cast<int64_t>(number)
                                                      : failWithOverflow();
}

Str stacc_stacklang_repeat_text(Str string, int64_t count) {
  const Text text(string);
  if (count <= 0 || text.empty())
    return emptyString;
  int64_t length = 0;
  if (__builtin_mul_overflow(text.characters(), count, &length))
    outOfMemory();
  checkLength(length);
  return buildString(text.size() * count, length, [&](char *out) {
    for (int64_t i = 0; i < count; ++i)
      out = std::ranges::copy(text, out).out;
  });
}

int64_t stacc_stacklang_equal(Value left, Value right) {
  Vector<OpenPair> open;
  bool isEqual = startComparing(left, right, open);
  while (isEqual && !open.empty()) {
    pollInterrupt();
    OpenPair &pair = open.back();
    if (const int64_t index = pair.next++; index < pair.left->length)
      isEqual = startComparing(pair.left->at(index), pair.right->at(index), open);
    else
      open.pop();
  }
  return toFlag(isEqual);
}

} // namespace stacc::rt
