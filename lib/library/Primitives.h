// The words that only the library's own modules can use.
#pragma once

#include "lib/ast/Builtin.h"

namespace stacc::library {

/// Every row of Primitives.def.
std::span<const ast::Builtin> primitives();

} // namespace stacc::library
