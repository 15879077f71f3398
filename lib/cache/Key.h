// What an entry of the cache is filed under: a digest of all that its code depends on.
#pragma once

#include "lib/ast/Program.h"

#include <array>
#include <optional>

namespace stacc::cache {

using Key = std::array<uint8_t, 20>;

/// Covers this build of the compiler, this processor, the parsed program and `settings`, which must
/// spell out whatever else changes the code. The program holds the path and text of each import and
/// what each name resolved to, so there are no dependencies to track. Gives nothing if the linker
/// left no build id.
std::optional<Key> keyOf(const ast::Program &program, ast::BlockId main, std::string_view settings);

} // namespace stacc::cache
