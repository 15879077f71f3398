#pragma once

#include <cstdint>

namespace stacc::ir {

/// Folds one more value into a hash.
constexpr uint64_t mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL + 1;
  return hash ^ (hash >> 29);
}

inline uint64_t mix(uint64_t hash, const void *pointer) {
  return mix(hash, reinterpret_cast<uintptr_t>(pointer));
}

} // namespace stacc::ir
