// How much more memory the system would give this process before it killed it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stacc::rt {

inline constexpr size_t unlimitedMemory = SIZE_MAX;

size_t memoryLeftInMachine();

/// The least that the process's control group or any of its ancestors has left. An answer of
/// `enough` or more may be too low, since that saves asking what is only the kernel's file cache.
size_t memoryLeftInControlGroup(size_t enough);

} // namespace stacc::rt
