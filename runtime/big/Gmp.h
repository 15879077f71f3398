// Lets GMP compute on bigs where they lie, and write its result straight into one.
#pragma once

#include "runtime/values/Big.h"

#include <cstdlib>
#include <gmp.h>

namespace stacc::rt {

static_assert(std::is_same_v<mp_limb_t, uint64_t> && GMP_NAIL_BITS == 0);

/// A larger big is `out of memory`.
inline constexpr uint64_t maxBigBits = uint64_t{1} << 32;

constexpr size_t limbsForBits(uint64_t bits) { return bits / GMP_LIMB_BITS + 1; }

/// An integer or a big as GMP sees one, for as long as this and the value both live.
class Mpz {
public:
  explicit Mpz(Value value) {
    if (tagOf(value) == Tag::Big) {
      Big *big = asBig(value);
      number = {static_cast<int>(big->capacity), big->size, big->limbs()};
      return;
    }
    const int64_t integer = asInteger(value);
    limb = integer < 0 ? -value.bits : value.bits;
    number = {1, (integer > 0) - (integer < 0), &limb};
  }
  Mpz(const Mpz &) = delete;

  operator mpz_ptr() { return &number; }
  operator mpz_srcptr() const { return &number; }

  [[nodiscard]] int sign() const { return mpz_sgn(&number); }
  [[nodiscard]] size_t limbCount() const { return std::abs(number._mp_size); }
  /// Of the magnitude.
  [[nodiscard]] uint64_t bitCount() const {
    const size_t count = limbCount();
    return count == 0 ? 0 : count * GMP_LIMB_BITS - std::countl_zero(number._mp_d[count - 1]);
  }

private:
  __mpz_struct number;
  mp_limb_t limb = 0;
};

/// While it lives, GMP takes its memory from the runtime's heap, where running out is an error and
/// no abort. At other times GMP is left as it was, for C libraries that use it too.
class GmpHeap {
public:
  /// GMP may outgrow `borrowed`, the limbs of a big, but never frees or resizes that block.
  explicit GmpHeap(const mp_limb_t *borrowed = nullptr);
  GmpHeap(const GmpHeap &) = delete;
  ~GmpHeap();
};

/// Consumes `home`, the big whose limbs `result` started with, and gives the big that `result` now
/// is. That is `home` itself unless it has proved too small or far too large.
Big *settle(Big *home, Mpz &result);

/// Has `operation` write to `result`, which views the unshared big `home`.
template <typename Operation>
Big *computeInto(Big *home, Mpz &result, Operation operation) {
  const GmpHeap scope(home->limbs());
  operation(static_cast<mpz_ptr>(result));
  return settle(home, result);
}

/// The same for a new big. It costs a copy if GMP wants more than that many limbs.
template <typename Operation>
Big *computeNew(size_t limbs, Operation operation) {
  Big *home = newBig(limbs);
  Mpz result(toValue(home));
  return computeInto(home, result, operation);
}

} // namespace stacc::rt
