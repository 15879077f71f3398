#include "runtime/memory/Memory.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/memory/Buffer.h"
#include "runtime/memory/MemoryLimit.h"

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
constexpr size_t pageSize = 4096;
constexpr size_t hugePageSize = 2 * mebibyte;
/// From this size on, malloc gives a block a mapping of its own.
constexpr size_t smallestMapping = 32 * mebibyte;
constexpr size_t firstRegionSize = mebibyte / 2;
constexpr size_t largestRegionSize = 16 * mebibyte;
constexpr size_t reserveSize = 2 * mebibyte;

/// Starts a page of small blocks of one size. Pages are mapped a region at a time.
struct alignas(64) Page {
  /// Zero in a page that was never used.
  size_t blockSize;
  /// Only in a region's first page.
  Page *nextRegion;
  size_t regionSize;
  uint8_t marks[pageSize / granule / 8];

  [[nodiscard]] size_t blockCount() const { return (pageSize - sizeof(Page)) / blockSize; }
  char *block(size_t index) { return reinterpret_cast<char *>(this + 1) + index * blockSize; }
};

struct alignas(granule) LargeBlock {
  LargeBlock *previous;
  LargeBlock *next;
  size_t size;
  size_t spent : 63;
  size_t marked : 1;
};

Page *regions;
char *unusedPages;
char *unusedPagesEnd;
LargeBlock largeBlocks = {&largeBlocks, &largeBlocks, 0, 0, 0};

size_t bytesInUse;
/// Given up when memory runs out, so that there is some left to say so.
void *reserve;

void checkBudget(size_t extraBytes) {
  if (!resizeHeapShare(bytesInUse + extraBytes))
    outOfMemory();
  // A small program does without.
  if (!reserve && bytesInUse + extraBytes > 4 * reserveSize && isRunning())
    reserve = std::malloc(reserveSize);
}

/// Page faults cost more than filling the pages does. The advice covers whole pages, because
/// realloc cannot remap a mapping that has been split.
void preferHugePages(void *start, size_t size) {
  const auto address = reinterpret_cast<uintptr_t>(start);
  const uintptr_t first = address & -static_cast<uintptr_t>(getpagesize());
  madvise(reinterpret_cast<void *>(first), address + size - first, MADV_HUGEPAGE);
}

void mapRegion() {
  const size_t size = regions ? std::clamp(2 * regions->regionSize, hugePageSize, largestRegionSize)
                              : firstRegionSize;
  checkBudget(size);
  void *start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED)
    outOfMemory();
  if (size >= hugePageSize)
    preferHugePages(start, size);
  bytesInUse += size;
  auto *region = static_cast<Page *>(start);
  region->regionSize = size;
  region->nextRegion = std::exchange(regions, region);
  unusedPages = static_cast<char *>(start);
  unusedPagesEnd = unusedPages + size;
}

template <typename Visit>
void forEachUsedPage(Page *region, Visit visit) {
  for (size_t offset = 0; offset < region->regionSize; offset += pageSize) {
    auto *page = reinterpret_cast<Page *>(reinterpret_cast<char *>(region) + offset);
    if (page->blockSize == 0)
      return;
    visit(*page);
  }
}

struct MarkBit {
  explicit MarkBit(void *block)
      : MarkBit(reinterpret_cast<Page *>(reinterpret_cast<uintptr_t>(block) & -pageSize),
                reinterpret_cast<uintptr_t>(block) % pageSize / granule) {}
  MarkBit(Page *page, size_t index) : byte(page->marks[index / 8]), mask(1 << index % 8) {}

  [[nodiscard]] bool isSet() const { return (byte & mask) != 0; }

  uint8_t &byte;
  uint8_t mask;
};

void sweepPage(Page &page) {
  for (size_t i = page.blockCount(); i-- > 0;)
    if (!MarkBit(page.block(i)).isSet())
      deallocate(page.block(i), page.blockSize);
  std::memset(page.marks, 0, sizeof page.marks);
}

bool hasMarks(Page *region) {
  uint8_t any = 0;
  forEachUsedPage(region, [&](const Page &page) {
    for (const uint8_t byte : page.marks)
      any |= byte;
  });
  return any != 0;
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
  if (size < smallestMapping)
    return size;
  return ((size + mallocOverhead + hugePageSize - 1) & -hugePageSize) - mallocOverhead;
}

LargeBlock *resizeLarge(LargeBlock *header, size_t oldSize, size_t newSize) {
  const bool grows = newSize > oldSize;
  if (grows)
    checkBudget(newSize - oldSize);
  const size_t total = fillHugePages(sizeof(LargeBlock) + newSize);
  void *moved = header ? std::realloc(header, total) : std::malloc(total);
  if (!moved)
    outOfMemory();
  if (grows && newSize >= hugePageSize)
    preferHugePages(moved, malloc_usable_size(moved));
  bytesInUse += newSize - oldSize;
  return static_cast<LargeBlock *>(moved);
}

} // namespace

void *allocateFromNewPage(size_t sizeClass) {
  if (unusedPages == unusedPagesEnd)
    mapRegion();
  auto *page = reinterpret_cast<Page *>(std::exchange(unusedPages, unusedPages + pageSize));
  page->blockSize = sizeClass * granule;
  for (size_t i = page->blockCount() - 1; i > 0; --i)
    deallocate(page->block(i), page->blockSize);
  ++heap.allocations;
  return page->block(0);
}

void *allocateLarge(size_t size) {
  LargeBlock *header = resizeLarge(nullptr, 0, size);
  *header = {&largeBlocks, largeBlocks.next, size, 0, 0};
  return finishLarge(header, size);
}

void deallocateLarge(void *block) {
  LargeBlock *header = headerOf(block);
  header->previous->next = header->next;
  header->next->previous = header->previous;
  bytesInUse -= header->size;
  std::free(header);
  resizeHeapShare(bytesInUse);
}

void *reallocate(void *block, size_t oldSize, size_t newSize) {
  if (!isSmall(oldSize) && !isSmall(newSize))
    return finishLarge(resizeLarge(headerOf(block), oldSize, newSize), newSize);
  void *moved = allocate(newSize);
  std::memcpy(moved, block, std::min(oldSize, newSize));
  deallocate(block, oldSize);
  return moved;
}

bool spendAllowance(void *block, size_t bytes) {
  LargeBlock *header = headerOf(block);
  const bool isLeft = header->spent + bytes <= header->size;
  if (isLeft)
    header->spent += bytes;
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

void configureAllocator() {
#ifdef M_MMAP_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, smallestMapping);
  mallopt(M_TRIM_THRESHOLD, 64 * mebibyte);
  mallopt(M_TOP_PAD, mebibyte);
#endif
}

bool mark(void *block, size_t size) {
  if (!isSmall(size)) {
    const bool isNew = !headerOf(block)->marked;
    headerOf(block)->marked = true;
    return isNew;
  }
  const MarkBit bit(block);
  const bool isNew = !bit.isSet();
  bit.byte |= bit.mask;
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

  std::ranges::fill(heap.freeLists, nullptr);
  for (Page **link = &regions; *link;) {
    Page *region = *link;
    if (hasMarks(region)) {
      forEachUsedPage(region, sweepPage);
      link = &region->nextRegion;
      continue;
    }
    if (reinterpret_cast<char *>(region) + region->regionSize == unusedPagesEnd)
      unusedPages = unusedPagesEnd = nullptr;
    *link = region->nextRegion;
    bytesInUse -= region->regionSize;
    munmap(region, region->regionSize);
  }
  resizeHeapShare(bytesInUse);
}

size_t countLiveBlocks() {
  size_t count = 0;
  for (const LargeBlock *header = largeBlocks.next; header != &largeBlocks; header = header->next)
    ++count;
  for (Page *region = regions; region; region = region->nextRegion)
    forEachUsedPage(region, [&](const Page &page) { count += page.blockCount(); });
  for (const FreeBlock *block : heap.freeLists)
    for (; block; block = block->next)
      --count;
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
