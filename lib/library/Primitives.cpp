#include "lib/library/Primitives.h"

namespace stacc::library {
namespace {

using enum ast::Traits;

constexpr ast::Builtin table[] = {
#define RUNTIME(name, symbol, signature, traits)                                                   \
  {name, ast::Lowering::Runtime, signature, traits, #symbol, "", "", "", ""},
#include "lib/library/Primitives.def"
};

} // namespace

std::span<const ast::Builtin> primitives() { return table; }

} // namespace stacc::library
