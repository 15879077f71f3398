#pragma once

#include "lib/aot/Error.h"

#include <cstdint>
#include <span>
#include <string>

namespace stacc::aot {

/// They differ only for paths that hold one of `= % ; |`. CMake reads what Ninja does.
enum class DepfileFormat : uint8_t { Make, Ninja };

/// Goes by the build system whose folder the current one is.
DepfileFormat likelyDepfileFormat();

/// Writes the rule that `target` depends on `sources`, of which the first is the main file.
[[nodiscard]] Error writeDepfile(const std::string &path, DepfileFormat format,
                                 const std::string &target, std::span<const std::string> sources);

} // namespace stacc::aot
