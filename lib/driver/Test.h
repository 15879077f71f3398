#pragma once

#include "lib/driver/Compilation.h"

namespace stacc::driver {

/// Runs each program with its tests switched on, and prints how many passed and failed. A program
/// that fails outside its tests, or ends inside one, counts as one failure. Gives the exit status.
int test(const std::vector<SourceInput> &inputs, const Settings &settings);

} // namespace stacc::driver
