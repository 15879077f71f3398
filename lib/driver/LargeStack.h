#pragma once

#include <functional>

namespace stacc::driver {

/// Runs `work` on a call stack with room for the compiler's deepest recursion.
void onLargeStack(const std::function<void()> &work);

} // namespace stacc::driver
