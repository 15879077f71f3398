// How much memory a program may take before it is stopped with `out of memory`.
#pragma once

#include <cstddef>

namespace stacc::rt {

/// STACC_MEMORY_LIMIT mebibytes if that is set. Otherwise three quarters of what the machine and
/// the process's control groups can give, counting the bytes that it holds already.
size_t memoryLimit(size_t bytesInUse);

} // namespace stacc::rt
