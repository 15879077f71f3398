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

  /// Zeroed and writable, near the runtime if it can be. Gives null, and sets `errno`, if it fails.
  char *map(size_t size);

  std::vector<AddressRange> mappings;
  AddressRange code;
};

/// Whether mappings and the runtime all lie in the low 2 GB. Code can then address their data as it
/// does in an executable, with no table.
bool isMemoryNear();
/// For a program that links code while it runs: keeps room there that its heap cannot grow into.
void keepNearMemoryInReserve();

/// A memory manager that leaves what it allocates to `pages`.
std::unique_ptr<llvm::jitlink::JITLinkMemoryManager> createMemoryManager(Pages &pages);

} // namespace stacc::jit
