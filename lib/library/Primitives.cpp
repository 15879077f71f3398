#include "lib/library/Primitives.h"

namespace stacc::library {
namespace {

using enum ast::Traits;

constexpr ast::Builtin table[] = {
#define RUNTIME(name, symbol, signature, traits)                                                   \
  {name, ast::Lowering::Runtime, signature, traits, #symbol, "", "", "", ""},
#include "lib/library/Primitives.def"
    // These have one form for integers and another for bigs, between which the compiler chooses.
    {"%gcd", ast::Lowering::Gcd, "ww>a", Pure, "", "", "", "", ""},
    {"%isqrt", ast::Lowering::IntegerSquareRoot, "w>1", Pure, "", "", "", "", ""},
    {"%pow-mod", ast::Lowering::PowerModulo, "www>w", Pure, "", "", "", "", ""},
};

} // namespace

std::span<const ast::Builtin> primitives() { return table; }

} // namespace stacc::library
