// What generated code may refer to in this process.
#pragma once

#include <string_view>

namespace stacc::jit {

/// The address of a symbol of the runtime or the C library, or null.
const void *findSymbol(std::string_view name);

} // namespace stacc::jit
