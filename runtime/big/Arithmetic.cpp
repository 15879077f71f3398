#include "runtime/big/Arithmetic.h"

#include "runtime/big/Gmp.h"
#include "runtime/big/Integers.h"
#include "runtime/big/Wide.h"
#include "runtime/host/Error.h"
#include "runtime/values/Room.h"

#include <cmath>
#include <functional>
#include <utility>

namespace stacc::rt {
namespace {

/// Stops the program before any work is done on a result that is sure to be too large.
void checkBits(uint64_t leastBits) {
  if (leastBits > maxBigBits)
    outOfMemory();
}

/// The operands of one operation, which it consumes. The result takes the place of one that nothing
/// else holds, if that has the room.
class Operands {
public:
  Operands(Value first, Value second) : x(first), y(second), first(first), second(second) {}
  Operands(const Operands &) = delete;
  ~Operands() {
    release(first);
    release(second);
  }

  /// `operation` is given the result, `x` and `y`. It needs about that many limbs.
  template <typename Operation>
  Big *compute(size_t limbs, Operation operation) {
    const auto run = [&](mpz_ptr result) { operation(result, x, y); };
    if (suits(first, limbs))
      return computeInto(asBig(std::exchange(first, {})), x, run);
    if (suits(second, limbs))
      return computeInto(asBig(std::exchange(second, {})), y, run);
    // One that has outgrown its block is likely to go on growing.
    const bool isGrowing = (isUnshared(first) && asBig(first)->capacity < limbs) ||
                           (isUnshared(second) && asBig(second)->capacity < limbs);
    return computeNew(limbs + 1 + (isGrowing ? limbs / 8 : 0), run);
  }

  [[nodiscard]] size_t longerLimbCount() const { return std::max(x.limbCount(), y.limbCount()); }

  Mpz x;
  Mpz y;

private:
  static bool isUnshared(Value value) { return tagOf(value) == Tag::Big && isUnique(asBig(value)); }
  static bool suits(Value value, size_t limbs) {
    return isUnshared(value) && asBig(value)->capacity >= limbs &&
           !isMostlyEmpty(limbs * sizeof(mp_limb_t), asBig(value)->capacity * sizeof(mp_limb_t));
  }

  Value first;
  Value second;
};

using Binary = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

/// For a result that is at most one bit longer than an operand.
template <Binary Operation>
[[gnu::noinline]] Big *combine(Value x, Value y) {
  Operands operands(x, y);
  return operands.compute(operands.longerLimbCount() + 1, Operation);
}

/// A product has as many bits as its factors together, or one fewer, as their highest bits show.
void checkProduct(const Mpz &x, const Mpz &y) {
  const uint64_t most = x.bitCount() + y.bitCount();
  if (most <= maxBigBits)
    return;
  long scale = 0;
  const double leading = std::abs(mpz_get_d_2exp(&scale, x) * mpz_get_d_2exp(&scale, y));
  checkBits(leading > 0.5 ? most : most - 1);
}

[[gnu::noinline]] Big *multiply(Value x, Value y) {
  Operands operands(x, y);
  checkProduct(operands.x, operands.y);
  return operands.compute(operands.x.limbCount() + operands.y.limbCount(), mpz_mul);
}

bool checkDivisor(const Mpz &divisor) {
  if (divisor.sign() == 0)
    fail(zeroDivisorMessage);
  return divisor.sign() != 0;
}

[[gnu::noinline]] Big *divide(Value x, Value y) {
  Operands operands(x, y);
  if (!checkDivisor(operands.y))
    return nullptr;
  return operands.compute(operands.longerLimbCount() - operands.y.limbCount() + 1, mpz_tdiv_q);
}

template <Binary Operation>
[[gnu::noinline]] Big *takeRemainder(Value x, Value y) {
  Operands operands(x, y);
  return checkDivisor(operands.y) ? operands.compute(operands.y.limbCount() + 1, Operation)
                                  : nullptr;
}

/// Leaves to `otherwise` the operands that are too large, and those for which `onWide` gives
/// nothing.
template <typename Operation>
Big *computeWideOr(Value x, Value y, Operation onWide, Big *(*otherwise)(Value, Value)) {
  const std::optional<Wide> left = asWide(x);
  const std::optional<Wide> right = asWide(y);
  if (left && right)
    if (const std::optional<Wide> result = onWide(*left, *right))
      return bigInPlaceOf(x, y, *result);
  return otherwise(x, y);
}

std::optional<Wide> wideProduct(Wide x, Wide y) {
  const auto isInteger = [](Wide number) { return number == static_cast<int64_t>(number); };
  return isInteger(x) && isInteger(y) ? std::optional(x * y) : std::nullopt;
}
std::optional<Wide> wideQuotient(Wide x, Wide y) {
  return y != 0 ? std::optional(x / y) : std::nullopt;
}
std::optional<Wide> wideRemainder(Wide x, Wide y) {
  return y != 0 ? std::optional(x % y) : std::nullopt;
}
std::optional<Wide> wideModulo(Wide x, Wide y) {
  const std::optional<Wide> rest = wideRemainder(x, y);
  return rest && *rest != 0 && (*rest < 0) != (y < 0) ? *rest + y : rest;
}

/// The logarithm of that power's magnitude, which is just short of its number of bits.
double leastBitsOfPower(const Mpz &base, int64_t exponent) {
  if (base.sign() == 0)
    return 0;
  long scale = 0;
  const double fraction = std::abs(mpz_get_d_2exp(&scale, base));
  return (static_cast<double>(scale) + std::log2(fraction)) * static_cast<double>(exponent);
}

} // namespace

Big *stacc_big_add(Value x, Value y) { return computeWideOr(x, y, std::plus(), combine<mpz_add>); }
Big *stacc_big_subtract(Value x, Value y) {
  return computeWideOr(x, y, std::minus(), combine<mpz_sub>);
}
Big *stacc_big_and(Value x, Value y) {
  return computeWideOr(x, y, std::bit_and(), combine<mpz_and>);
}
Big *stacc_big_or(Value x, Value y) { return computeWideOr(x, y, std::bit_or(), combine<mpz_ior>); }
Big *stacc_big_xor(Value x, Value y) {
  return computeWideOr(x, y, std::bit_xor(), combine<mpz_xor>);
}
Big *stacc_big_multiply(Value x, Value y) { return computeWideOr(x, y, wideProduct, multiply); }
Big *stacc_big_divide(Value x, Value y) { return computeWideOr(x, y, wideQuotient, divide); }
Big *stacc_big_remainder(Value x, Value y) {
  return computeWideOr(x, y, wideRemainder, takeRemainder<mpz_tdiv_r>);
}
Big *stacc_big_modulo(Value x, Value y) {
  return computeWideOr(x, y, wideModulo, takeRemainder<mpz_fdiv_r>);
}
Big *stacc_big_gcd(Value x, Value y) { return combine<mpz_gcd>(x, y); }

Big *stacc_big_negate(Big *x) {
  if (!isUnique(x))
    return stacc_big_subtract(integerValue(0), toValue(x));
  x->size = -x->size;
  return x;
}

Big *stacc_big_absolute(Big *x) { return x->size < 0 ? stacc_big_negate(x) : x; }

Big *stacc_big_shift_left(Big *x, int64_t count) {
  if (x->size == 0)
    return x;
  Operands operands(toValue(x), integerValue(count));
  checkBits(operands.x.bitCount() + count);
  return operands.compute(
      operands.x.limbCount() + limbsForBits(count),
      [&](mpz_ptr result, mpz_srcptr number, mpz_srcptr) { mpz_mul_2exp(result, number, count); });
}

Big *stacc_big_shift_right(Big *x, int64_t count) {
  Operands operands(toValue(x), integerValue(count));
  const uint64_t bits = operands.x.bitCount();
  return operands.compute(limbsForBits(bits - std::min<uint64_t>(bits, count)) + 2,
                          [&](mpz_ptr result, mpz_srcptr number, mpz_srcptr) {
                            mpz_fdiv_q_2exp(result, number, count);
                          });
}

Big *stacc_big_power(Big *base, int64_t exponent) {
  const Mpz number(toValue(base));
  // The powers of -1, 0 and 1 repeat, but GMP would make room for a bit in each round.
  if (number.bitCount() <= 1 && exponent > 2)
    exponent = 2 + exponent % 2;
  const double leastBits = leastBitsOfPower(number, exponent);
  if (leastBits >= maxBigBits)
    outOfMemory();
  constexpr size_t gmpsMargin = 6;
  return computeNew(limbsForBits(static_cast<uint64_t>(leastBits)) + gmpsMargin,
                    [&](mpz_ptr result) { mpz_pow_ui(result, number, exponent); });
}

Big *stacc_big_square_root(Big *x) {
  const Mpz number(toValue(x));
  if (number.sign() < 0) {
    fail(negativeRootMessage, toValue(x));
    return nullptr;
  }
  return computeNew(number.limbCount() / 2 + 1, [&](mpz_ptr result) { mpz_sqrt(result, number); });
}

Big *stacc_big_power_modulo(Value base, Value exponent, Value modulus) {
  const Mpz x(base);
  const Mpz y(exponent);
  const Mpz divisor(modulus);
  if (!checkDivisor(divisor))
    return nullptr;
  if (divisor.bitCount() == 1)
    return bigOf(0);
  bool exists = true;
  Big *power = computeNew(divisor.limbCount() + 1, [&](mpz_ptr result) {
    // GMP would raise a signal where there is no inverse.
    exists = y.sign() >= 0 || mpz_invert(result, x, divisor) != 0;
    if (!exists)
      return;
    mpz_powm(result, x, y, divisor);
    mpz_fdiv_r(result, result, divisor);
  });
  if (exists)
    return power;
  release(toValue(power));
  fail(noInverseMessage, base, modulus);
  return nullptr;
}

} // namespace stacc::rt
