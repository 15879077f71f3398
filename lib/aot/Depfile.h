#pragma once

#include <span>
#include <string>

namespace stacc::aot {

/// The rule, for Make or Ninja, that `target` depends on `sources`. The first is the main file.
std::string makeDepfile(const std::string &target, std::span<const std::string> sources);

} // namespace stacc::aot
