#include "runtime/memory/Memory.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/memory/Buffer.h"
#include "runtime/memory/MemoryLimit.h"
#include "runtime/memory/Pages.h"

#include <algorithm>
#include <cstdlib>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace stacc::rt {

Heap heap;

namespace {

constexpr size_t mebibyte = size_t{1} << 20;
constexpr size_t hugePageSize = 2 * mebibyte;
/// From this size on, malloc gives a block a mapping of its own.
constexpr size_t smallestMapping = 32 * mebibyte;
/// Less unused memory than this is not worth the page faults of taking it back.
constexpr size_t leastReturned = 4 * mebibyte;
constexpr size_t reserveSize = 2 * mebibyte;

struct alignas(granule) LargeBlock {
  LargeBlock *previous;
  LargeBlock *next;
  size_t size;
  /// Of each Allowance.
  size_t spent[2];
  bool marked;
};

LargeBlock largeBlocks = {&largeBlocks, &largeBlocks, 0, {}, false};
size_t largeBytes;
/// The most since malloc last gave back what it does not use.
size_t mostLargeBytes;
size_t mostBytesInUse;

/// How many more bytes must be handed out before the next collection of empty pages. A collection
/// looks again at the pages and free blocks that the last one left, and this pays for that.
size_t bytesUntilCollection;

/// Given up when memory runs out, so that there is some left to say so.
void *reserve;

size_t bytesInUse() { return bytesInPages() + largeBytes; }

void noteHandedOut(size_t bytes) { bytesUntilCollection -= std::min(bytes, bytesUntilCollection); }

void collect() { bytesUntilCollection = collectEmptyPages() / 4 + bytesInPages() / 16; }

void trimMalloc() {
#ifdef M_TRIM_THRESHOLD
  malloc_trim(0);
#endif
  mostLargeBytes = largeBytes;
}

void returnAllUnused() {
  collect();
  returnIdlePages();
  trimMalloc();
  resizeHeapShare(bytesInUse());
}

/// Calls `grow`, which takes up to `bytes` from the system and gives false if that fails.
template <typename Grow>
void growHeap(size_t bytes, Grow grow) {
  const auto tryToGrow = [&] { return resizeHeapShare(bytesInUse() + bytes) && grow(); };
  if (!tryToGrow()) {
    returnAllUnused();
    if (!tryToGrow())
      outOfMemory();
  }
  mostBytesInUse = std::max(mostBytesInUse, bytesInUse());
  // A small program does without.
  if (!reserve && bytesInUse() > 4 * reserveSize && isRunning())
    reserve = std::malloc(reserveSize);
}

/// Before the pages grow, what large blocks no longer use goes back.
void makeWayForPages() {
  if (mostLargeBytes - largeBytes >= std::max(leastReturned, bytesInUse() / 8))
    trimMalloc();
}

/// Before large blocks take the heap to a new peak, empty pages go back.
void makeWayForLarge(size_t bytes) {
  noteHandedOut(bytes);
  if (bytesInUse() + bytes <= mostBytesInUse || bytesInPages() < leastReturned)
    return;
  if (bytesUntilCollection == 0)
    collect();
  if (bytesInIdlePages() >= leastReturned)
    returnIdlePages();
}

/// Page faults cost more than filling the pages does. The advice covers whole pages, because
/// realloc cannot remap a mapping that has been split.
void preferHugePages(void *start, size_t size) {
  const auto address = reinterpret_cast<uintptr_t>(start);
  const uintptr_t first = address & -static_cast<uintptr_t>(getpagesize());
  madvise(reinterpret_cast<void *>(first), address + size - first, MADV_HUGEPAGE);
}

LargeBlock *headerOf(void *block) { return static_cast<LargeBlock *>(block) - 1; }

/// Takes what malloc or realloc gave for a block whose links are already in its header.
void *finishLarge(LargeBlock *header, size_t size) {
  header->previous->next = header;
  header->next->previous = header;
  header->size = size;
  ++heap.allocations;
  return header + 1;
}

/// The kernel aligns a mapping of whole huge pages, and so can move it without splitting them.
size_t fillHugePages(size_t size) {
  constexpr size_t mallocOverhead = 64;
  return ((size + mallocOverhead + hugePageSize - 1) & -hugePageSize) - mallocOverhead;
}

void *obtain(size_t size) {
  return std::malloc(size < smallestMapping ? size : fillHugePages(size));
}

/// A block that grows is mapped sooner than others. From then on it moves with no copy, and leaves
/// no hole of its own size in malloc's heap. The first few are mapped sooner still; a program that
/// goes on making them does better to use that heap's pages again.
void *regrow(void *block, size_t size) {
#ifdef M_MMAP_THRESHOLD
  constexpr size_t mostEarlyGrowths = 24;
  static size_t earlyGrowths = 0;
  const size_t threshold = earlyGrowths < mostEarlyGrowths ? hugePageSize : smallestMapping / 4;
  if (size >= threshold) {
    earlyGrowths += size < smallestMapping / 4;
    mallopt(M_MMAP_THRESHOLD, static_cast<int>(threshold));
    void *moved = std::realloc(block, fillHugePages(size));
    mallopt(M_MMAP_THRESHOLD, smallestMapping);
    return moved;
  }
#endif
  return std::realloc(block, size);
}

LargeBlock *resizeLarge(LargeBlock *header, size_t oldSize, size_t newSize) {
  const size_t total = sizeof(LargeBlock) + newSize;
  const size_t growth = newSize - std::min(newSize, oldSize);
  void *moved = nullptr;
  makeWayForLarge(growth);
  growHeap(growth, [&] {
    moved = header ? regrow(header, total) : obtain(total);
    largeBytes += moved ? newSize - oldSize : 0;
    return moved != nullptr;
  });
  mostLargeBytes = std::max(mostLargeBytes, largeBytes);
  if (growth != 0 && newSize >= hugePageSize)
    preferHugePages(moved, malloc_usable_size(moved));
  return static_cast<LargeBlock *>(moved);
}

} // namespace

void *allocateFromNewPage(size_t sizeClass) {
  if (bytesInIdlePages() == 0 && bytesUntilCollection == 0)
    collect();
  if (!heap.freeLists[sizeClass] && !fillFreeList(sizeClass)) {
    makeWayForPages();
    growHeap(regionSize, addIdlePages);
    // Running short collects, which may have filled the list.
    if (!heap.freeLists[sizeClass])
      fillFreeList(sizeClass);
  }
  noteHandedOut(pageSize);
  return tryAllocate(sizeClass * granule);
}

void *allocateLarge(size_t size) {
  LargeBlock *header = resizeLarge(nullptr, 0, size);
  *header = {&largeBlocks, largeBlocks.next, size, {}, false};
  return finishLarge(header, size);
}

void deallocateLarge(void *block) {
  LargeBlock *header = headerOf(block);
  header->previous->next = header->next;
  header->next->previous = header->previous;
  largeBytes -= header->size;
  std::free(header);
  resizeHeapShare(bytesInUse());
}

void *reallocate(void *block, size_t oldSize, size_t newSize) {
  if (!isSmall(oldSize) && !isSmall(newSize))
    return finishLarge(resizeLarge(headerOf(block), oldSize, newSize), newSize);
  void *moved = allocate(newSize);
  std::memcpy(moved, block, std::min(oldSize, newSize));
  deallocate(block, oldSize);
  return moved;
}

bool spendAllowance(void *block, Allowance allowance, size_t bytes) {
  size_t &spent = headerOf(block)->spent[static_cast<size_t>(allowance)];
  const bool isLeft = spent + bytes <= headerOf(block)->size;
  if (isLeft)
    spent += bytes;
  return isLeft;
}

void outOfMemory() {
  std::free(std::exchange(reserve, nullptr));
  if (isRunning())
    failFatally("out of memory in {word}");
  constexpr std::string_view message = "error: out of memory\n";
  writeAll(STDERR_FILENO, message);
  _exit(1);
}

void returnUnusedMemory() {
  if (bytesInPages() + mostLargeBytes - largeBytes >= 4 * leastReturned)
    returnAllUnused();
}

void configureAllocator() {
#ifdef M_MMAP_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, smallestMapping);
  mallopt(M_TRIM_THRESHOLD, 64 * mebibyte);
  mallopt(M_TOP_PAD, mebibyte);
#endif
}

bool mark(void *block, size_t size) {
  if (isSmall(size))
    return markInPage(block);
  const bool isNew = !headerOf(block)->marked;
  headerOf(block)->marked = true;
  return isNew;
}

void sweep() {
  for (LargeBlock *next = largeBlocks.next; next != &largeBlocks;) {
    LargeBlock *header = std::exchange(next, next->next);
    if (header->marked)
      header->marked = false;
    else
      deallocateLarge(header + 1);
  }
  sweepPages();
  returnIdlePages();
  resizeHeapShare(bytesInUse());
}

size_t countLiveBlocks() {
  size_t count = countLiveBlocksInPages();
  for (const LargeBlock *header = largeBlocks.next; header != &largeBlocks; header = header->next)
    ++count;
  return count;
}

void VectorBase::grow(size_t extraBytes) {
  // Always a large block, since only those can use the reserve.
  const size_t wanted = std::max({used + extraBytes, 2 * room, 2 * largestSmallBlock});
  if (onHeap)
    start = static_cast<char *>(reallocate(start, room, wanted));
  else
    start = static_cast<char *>(std::memcpy(allocate(wanted), start, used));
  room = wanted;
  onHeap = true;
}

void VectorBase::discard() { deallocate(start, room); }

} // namespace stacc::rt
