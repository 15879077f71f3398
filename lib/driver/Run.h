#pragma once

#include "lib/driver/Compilation.h"

namespace stacc::driver {

/// Compiles a program into this process and runs it. Gives its exit status.
int run(const SourceInput &input, std::vector<std::string> arguments, const Settings &settings);

} // namespace stacc::driver
