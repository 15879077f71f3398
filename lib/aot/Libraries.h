// The system's libraries that a program needs besides libc and libm. Most programs need none.
#pragma once

#include "lib/aot/Linker.h"

#include <vector>

namespace stacc::aot {

/// Appends the linker's flags for them, going by the runtime functions that the object refers to.
[[nodiscard]] Error addLibraries(std::string_view object, Linkage linkage,
                                 std::vector<std::string> &flags);

} // namespace stacc::aot
