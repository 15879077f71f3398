#pragma once

#include <optional>
#include <string>

namespace stacc::aot {

/// Why a step failed, worded for the user; nothing if it succeeded.
using Error = std::optional<std::string>;

} // namespace stacc::aot
