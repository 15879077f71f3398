#pragma once

#include "lib/driver/Compilation.h"

namespace stacc::driver {

/// Checks each input as a program of its own, and runs nothing. With `listEffects`, prints the
/// effect of each word that an input defines. Gives the exit status.
int check(const std::vector<SourceInput> &inputs, bool listEffects, const Settings &settings);

} // namespace stacc::driver
