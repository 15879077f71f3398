// The pages that linked code lives in.
#pragma once

#include "lib/jit/Unit.h"

#include <memory>
#include <vector>

namespace llvm::jitlink {
class JITLinkMemoryManager;
}

namespace stacc::jit {

/// Everything mapped for one unit. It outlives the linker, so a unit keeps none of ORC's tables.
struct Pages {
  Pages() = default;
  Pages(const Pages &) = delete;
  Pages &operator=(const Pages &) = delete;
  ~Pages();

  std::vector<AddressRange> mappings;
  AddressRange code;
};

/// A memory manager that leaves what it allocates to `pages`.
std::unique_ptr<llvm::jitlink::JITLinkMemoryManager> createMemoryManager(Pages &pages);

} // namespace stacc::jit
