// Stand-ins for functions that have no code yet.
#pragma once

#include "lib/jit/Memory.h"

#include <functional>

namespace stacc::jit {

/// A call of trampoline `i` asks `resolve(i)` for an address, and goes on there with its arguments
/// as they were, whatever its convention.
class Trampolines {
public:
  using Resolve = std::function<uintptr_t(size_t)>;

  /// Gives null if the system has no executable memory to give.
  static std::unique_ptr<Trampolines> make(size_t count, Resolve resolve);

  [[nodiscard]] uintptr_t addressOf(size_t index) const;

private:
  static uintptr_t enter(const Trampolines *self, uintptr_t trampoline);

  Resolve resolve;
  Pages pages;
  uintptr_t first = 0;
};

} // namespace stacc::jit
