#include "lib/jit/Memory.h"

#include <llvm/ExecutionEngine/JITLink/JITLinkMemoryManager.h>
#include <llvm/Support/Memory.h>

#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace stacc::jit {
namespace {

using llvm::Error;
using llvm::jitlink::BasicLayout;
using llvm::jitlink::JITLinkMemoryManager;

Error lastError() { return llvm::errorCodeToError(llvm::errnoAsErrorCode()); }

#ifdef MAP_32BIT
constexpr int nearFlag = MAP_32BIT;
#else
constexpr int nearFlag = 0;
#endif
constexpr uintptr_t nearLimit = uintptr_t{1} << 31;
/// Several times the code of the largest programs.
constexpr size_t reserveSize = size_t{256} << 20;

void *reserve = nullptr;

void *mapAnonymous(size_t size, int protection, int flags) {
  void *start = mmap(nullptr, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
  return start == MAP_FAILED ? nullptr : start;
}

/// The tools are loaded in the low 2 GB, and from there the linker makes calls of the runtime
/// direct.
void *mapNearRuntime(size_t size) {
  constexpr int writable = PROT_READ | PROT_WRITE;
  void *start = mapAnonymous(size, writable, nearFlag);
  if (!start && reserve) {
    munmap(std::exchange(reserve, nullptr), reserveSize);
    start = mapAnonymous(size, writable, nearFlag);
  }
  return start ? start : mapAnonymous(size, writable, 0);
}

AddressRange rangeOf(const char *start, size_t size) {
  const auto begin = reinterpret_cast<uintptr_t>(start);
  return {begin, begin + size};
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
    char *next = pages.map(sizes->total());
    if (!next)
      return done(lastError());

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
  Pages &pages;
};

} // namespace

Pages::~Pages() {
  for (AddressRange range : mappings)
    munmap(reinterpret_cast<void *>(range.begin), range.end - range.begin);
}

char *Pages::map(size_t size) {
  auto *start = static_cast<char *>(mapNearRuntime(size));
  if (start)
    mappings.push_back(rangeOf(start, size));
  return start;
}

bool isMemoryNear() {
  static const bool isNear = [] {
    Pages probe;
    return probe.map(1) && probe.mappings[0].end < nearLimit &&
           reinterpret_cast<uintptr_t>(&reserve) < nearLimit;
  }();
  return isNear;
}

void keepNearMemoryInReserve() {
  if (!reserve)
    reserve = mapAnonymous(reserveSize, PROT_NONE, nearFlag | MAP_NORESERVE);
}

std::unique_ptr<JITLinkMemoryManager> createMemoryManager(Pages &pages) {
  return std::make_unique<MemoryManager>(pages);
}

} // namespace stacc::jit
