#pragma once

#include "lib/driver/Compilation.h"

namespace stacc::driver {

/// Rewrites each file in the one style, and copies other input to standard output in it. With
/// `onlyReport`, writes nothing and names the inputs that would change. Gives the exit status.
int formatInputs(const std::vector<SourceInput> &inputs, bool onlyReport, const Settings &settings);

} // namespace stacc::driver
