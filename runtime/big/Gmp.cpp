#include "runtime/big/Gmp.h"

#include "runtime/values/Room.h"

#include <cstring>
#include <utility>

namespace stacc::rt {
namespace {

struct MemoryFunctions {
  void *(*allocate)(size_t);
  void *(*reallocate)(void *, size_t, size_t);
  void (*deallocate)(void *, size_t);
};

/// What GMP used before. Running out of memory skips the destructor, so these may still be waiting
/// to be put back when the next GmpHeap starts.
MemoryFunctions displaced;
bool isDisplacing;
const mp_limb_t *borrowedLimbs;

void *reallocateUnlessBorrowed(void *block, size_t oldSize, size_t newSize) {
  if (block != borrowedLimbs)
    return reallocate(block, oldSize, newSize);
  return std::memcpy(allocate(newSize), block, std::min(oldSize, newSize));
}

void deallocateUnlessBorrowed(void *block, size_t size) {
  if (block != borrowedLimbs)
    deallocate(block, size);
}

} // namespace

GmpHeap::GmpHeap(const mp_limb_t *borrowed) {
  borrowedLimbs = borrowed;
  if (!isDisplacing)
    mp_get_memory_functions(&displaced.allocate, &displaced.reallocate, &displaced.deallocate);
  isDisplacing = true;
  mp_set_memory_functions(allocate, reallocateUnlessBorrowed, deallocateUnlessBorrowed);
}

GmpHeap::~GmpHeap() {
  mp_set_memory_functions(displaced.allocate, displaced.reallocate, displaced.deallocate);
  isDisplacing = false;
}

Big *settle(Big *home, Mpz &result) {
  if (result.bitCount() > maxBigBits)
    outOfMemory();
  const __mpz_struct &number = *static_cast<mpz_ptr>(result);
  const size_t bytes = result.limbCount() * sizeof(mp_limb_t);
  Big *big = home;
  if (number._mp_d != home->limbs() || isMostlyEmpty(bytes, home->capacity * sizeof(mp_limb_t))) {
    big = newBig(result.limbCount() + 1);
    std::memcpy(big->limbs(), number._mp_d, bytes);
    deallocateUnlessBorrowed(number._mp_d, number._mp_alloc * sizeof(mp_limb_t));
    release(toValue(home));
  }
  big->size = number._mp_size;
  return big;
}

} // namespace stacc::rt
