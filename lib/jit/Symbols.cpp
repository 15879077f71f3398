#include "lib/jit/Symbols.h"

#include "lib/jit/Signature.h"
#include "runtime/Runtime.h"
#include "runtime/library/Library.h"
#include "runtime/slang/Slang.h"
#include "runtime/sofun/Sofun.h"
#include "runtime/stacklang/Words.h"
#include "runtime/zorth/Characters.h"

#include <cmath>
#include <cstring>
#include <strings.h>

namespace stacc::jit {
namespace {

using namespace rt;

struct Symbol {
  std::string_view name;
  const void *address;
};

// clang-format off
#define ROW(symbol, signature) \
  static_assert(hasSignature(&symbol, signature), #symbol " does not have the type " signature);
#include "lib/jit/Tables.def"

using Unary = double (*)(double);
using Binary = double (*)(double, double);

#define FUNCTION(name, ...) {#name, reinterpret_cast<const void *>(__VA_ARGS__(&name))},
const Symbol symbols[] = {
    {"stacc_state", &stacc_state},
    {"stacc_heap", &heap},
    {"stacc_buffered_output", &bufferedOutput},
    {"stacc_foreign_errno", &foreignErrno},

#define ROW(symbol, signature) FUNCTION(symbol)
#include "lib/jit/Tables.def"

    // What LLVM turns its intrinsics and some loops into.
    // NOLINTNEXTLINE(bugprone-unsafe-functions)
    FUNCTION(memcpy) FUNCTION(memmove) FUNCTION(memset) FUNCTION(memcmp) FUNCTION(bcmp)
    FUNCTION(floor, Unary) FUNCTION(ceil, Unary) FUNCTION(trunc, Unary) FUNCTION(round, Unary)
    FUNCTION(rint, Unary) FUNCTION(nearbyint, Unary) FUNCTION(sqrt, Unary)
    FUNCTION(fmod, Binary) FUNCTION(fmin, Binary) FUNCTION(fmax, Binary) FUNCTION(pow, Binary)
};
// clang-format on

} // namespace

const void *findSymbol(std::string_view name) {
  for (const Symbol &symbol : symbols)
    if (symbol.name == name)
      return symbol.address;
  return nullptr;
}

} // namespace stacc::jit
