// Stands in for GMP in the tools, so that only a program that computes with bigs waits for it to
// load. Each function finds its namesake when it is first called. Executables link GMP itself.
#include "runtime/host/Error.h"

#include <dlfcn.h>
#include <gmp.h>

namespace {

constexpr const char *libraryName = "libgmp.so.10";

void *findInGmp(const char *name) {
  void *library = dlopen(libraryName, RTLD_LAZY | RTLD_LOCAL);
  void *function = library ? dlsym(library, name) : nullptr;
  if (!function)
    stacc::rt::failFatally(
        "cannot load GMP, which big integers need (on Debian, it is the package libgmp10)");
  return function;
}

using Allocate = void *(*)(size_t);
using Reallocate = void *(*)(void *, size_t, size_t);
using Deallocate = void (*)(void *, size_t);

} // namespace

// gmp.h makes each name a macro for the symbol, which is also what `__func__` then holds.
#define FORWARD(name, ...)                                                                         \
  static decltype(&name) function;                                                                 \
  if (!function)                                                                                   \
    function = reinterpret_cast<decltype(&name)>(findInGmp(__func__));                             \
  return function(__VA_ARGS__)

#define BINARY(name)                                                                               \
  void name(mpz_ptr result, mpz_srcptr x, mpz_srcptr y) { FORWARD(name, result, x, y); }
#define WITH_COUNT(name)                                                                           \
  void name(mpz_ptr result, mpz_srcptr x, unsigned long count) { FORWARD(name, result, x, count); }

BINARY(mpz_add)
BINARY(mpz_sub)
BINARY(mpz_mul)
BINARY(mpz_tdiv_q)
BINARY(mpz_tdiv_r)
BINARY(mpz_fdiv_r)
BINARY(mpz_and)
BINARY(mpz_ior)
BINARY(mpz_xor)
BINARY(mpz_gcd)
WITH_COUNT(mpz_mul_2exp)
WITH_COUNT(mpz_fdiv_q_2exp)
WITH_COUNT(mpz_pow_ui)

void mpz_sqrt(mpz_ptr result, mpz_srcptr x) { FORWARD(mpz_sqrt, result, x); }
int mpz_invert(mpz_ptr result, mpz_srcptr x, mpz_srcptr modulus) {
  FORWARD(mpz_invert, result, x, modulus);
}
void mpz_powm(mpz_ptr result, mpz_srcptr x, mpz_srcptr y, mpz_srcptr modulus) {
  FORWARD(mpz_powm, result, x, y, modulus);
}
double mpz_get_d_2exp(long *exponent, mpz_srcptr x) { FORWARD(mpz_get_d_2exp, exponent, x); }
char *mpz_get_str(char *text, int base, mpz_srcptr x) { FORWARD(mpz_get_str, text, base, x); }
int mpz_set_str(mpz_ptr result, const char *text, int base) {
  FORWARD(mpz_set_str, result, text, base);
}
void mp_get_memory_functions(Allocate *allocate, Reallocate *reallocate,
                             Deallocate *deallocate) noexcept {
  FORWARD(mp_get_memory_functions, allocate, reallocate, deallocate);
}
void mp_set_memory_functions(Allocate allocate, Reallocate reallocate,
                             Deallocate deallocate) noexcept {
  FORWARD(mp_set_memory_functions, allocate, reallocate, deallocate);
}
