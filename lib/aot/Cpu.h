#pragma once

#include <string>
#include <vector>

namespace stacc::aot {

/// The names of the CPUs that can run this architecture's code.
std::vector<std::string> cpuNames();

} // namespace stacc::aot
