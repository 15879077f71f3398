#include "lib/jit/Memory.h"

#include <llvm/ExecutionEngine/JITLink/JITLinkMemoryManager.h>
#include <llvm/Support/Memory.h>

#include <sys/mman.h>
#include <unistd.h>

namespace stacc::jit {
namespace {

using llvm::Error;
using llvm::jitlink::BasicLayout;
using llvm::jitlink::JITLinkMemoryManager;

Error lastError() { return llvm::errorCodeToError(llvm::errnoAsErrorCode()); }

/// Prefers the low 2 GB, where the tools are loaded: from there the linker can turn calls of the
/// runtime and loads of its addresses into direct ones, as they are in an executable.
void *mapNearRuntime(size_t size) {
  auto map = [size](int flags) {
    return mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
  };
#ifdef MAP_32BIT
  if (void *low = map(MAP_32BIT); low != MAP_FAILED)
    return low;
#endif
  return map(0);
}

struct Segment {
  llvm::sys::MemoryBlock block;
  unsigned protection;
};

class Allocation : public JITLinkMemoryManager::InFlightAlloc {
public:
  explicit Allocation(std::vector<Segment> segments) : segments(std::move(segments)) {}

  void abandon(OnAbandonedFunction done) override { done(Error::success()); }

  void finalize(OnFinalizedFunction done) override {
    for (const auto &[block, protection] : segments)
      if (auto error = llvm::sys::Memory::protectMappedMemory(block, protection))
        return done(llvm::errorCodeToError(error));
    done(JITLinkMemoryManager::FinalizedAlloc(llvm::orc::ExecutorAddr()));
  }

private:
  std::vector<Segment> segments;
};

class MemoryManager : public JITLinkMemoryManager {
public:
  explicit MemoryManager(Pages &pages) : pages(pages) {}

  void allocate(const llvm::jitlink::JITLinkDylib *, llvm::jitlink::LinkGraph &graph,
                OnAllocatedFunction done) override {
    const auto pageSize = static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
    BasicLayout layout(graph);
    auto sizes = layout.getContiguousPageBasedLayoutSizes(pageSize);
    if (!sizes)
      return done(sizes.takeError());
    auto *next = static_cast<char *>(mapNearRuntime(sizes->total()));
    if (next == MAP_FAILED)
      return done(lastError());
    pages.mappings.push_back(rangeOf(next, sizes->total()));

    std::vector<Segment> segments;
    for (auto &[group, segment] : layout.segments()) {
      const uint64_t size = llvm::alignTo(segment.ContentSize + segment.ZeroFillSize, pageSize);
      segment.WorkingMem = next;
      segment.Addr = llvm::orc::ExecutorAddr::fromPtr(next);
      const unsigned protection = llvm::orc::toSysMemoryProtectionFlags(group.getMemProt());
      segments.push_back({{next, size}, protection});
      if (protection & llvm::sys::Memory::MF_EXEC)
        pages.code = rangeOf(next, size);
      next += size;
    }
    if (Error error = layout.apply())
      return done(std::move(error));
    done(std::make_unique<Allocation>(std::move(segments)));
  }

  void deallocate(std::vector<FinalizedAlloc> allocations, OnDeallocatedFunction done) override {
    for (FinalizedAlloc &allocation : allocations)
      allocation.release();
    done(Error::success());
  }

private:
  static AddressRange rangeOf(const char *start, size_t size) {
    const auto begin = reinterpret_cast<uintptr_t>(start);
    return {begin, begin + size};
  }

  Pages &pages;
};

} // namespace

Pages::~Pages() {
  for (AddressRange range : mappings)
    munmap(reinterpret_cast<void *>(range.begin), range.end - range.begin);
}

std::unique_ptr<JITLinkMemoryManager> createMemoryManager(Pages &pages) {
  return std::make_unique<MemoryManager>(pages);
}

} // namespace stacc::jit
