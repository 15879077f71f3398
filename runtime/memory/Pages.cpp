#include "runtime/memory/Pages.h"

#include "runtime/memory/Memory.h"

#include <algorithm>
#include <iterator>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace stacc::rt {
namespace {

constexpr size_t pagesInRegion = regionSize / pageSize;

enum class PageState : uint8_t { Idle, InUse, Returned };

/// All zeros describes an idle page, so a new mapping needs no setting up.
struct Page {
  PageState state;
  uint16_t blockSize;
  uint16_t markCount;
  /// A bit for each place where a block may start. Clear, except during a collection or a sweep.
  uint8_t marks[pageSize / smallestBlock / 8];

  [[nodiscard]] size_t blockCount() const { return uint32_t{pageSize} / blockSize; }
  [[nodiscard]] bool isMarked(size_t offset) const {
    return (marks[offset / smallestBlock / 8] >> offset / smallestBlock % 8 & 1) != 0;
  }
  void mark(size_t offset) {
    marks[offset / smallestBlock / 8] |= 1 << offset / smallestBlock % 8;
    ++markCount;
  }
  void clearMarks() {
    std::ranges::fill(marks, 0);
    markCount = 0;
  }
};

/// Fills the first pages of its region.
struct Region {
  Region *next;
  size_t idleCount;
  size_t returnedCount;
  Page pages[pagesInRegion];

  char *startOf(size_t page) { return reinterpret_cast<char *>(this) + page * pageSize; }
};
constexpr size_t firstPage = (sizeof(Region) + pageSize - 1) / pageSize;
constexpr size_t usablePages = pagesInRegion - firstPage;

/// Oldest first.
Region *regions;
Region **endOfRegions = &regions;
size_t heldPages;
size_t idlePages;

/// Pages are taken from this region, and none before `nextPage` is idle.
Region *current;
size_t nextPage;
/// No region before these has an idle page, `current` aside, or a returned one.
Region *firstWithIdle;
Region *firstWithReturned;

void takePagesFrom(Region *region) {
  current = region;
  nextPage = firstPage;
}

void restartSearches() {
  current = nullptr;
  firstWithIdle = firstWithReturned = regions;
}

Page &pageOf(const void *block) {
  const auto address = reinterpret_cast<uintptr_t>(block);
  return reinterpret_cast<Region *>(address & -regionSize)->pages[address % regionSize / pageSize];
}
size_t offsetInPage(const void *block) { return reinterpret_cast<uintptr_t>(block) % pageSize; }

Region *mapRegion() {
  const auto map = [](size_t size) {
    void *start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? nullptr : static_cast<char *>(start);
  };
  const auto gapBefore = [](char *start) {
    return -reinterpret_cast<uintptr_t>(start) % regionSize;
  };
  // Recent kernels align such a mapping themselves.
  char *start = map(regionSize);
  if (start && gapBefore(start) != 0) {
    munmap(start, regionSize);
    start = map(2 * regionSize);
    if (const size_t gap = gapBefore(start); start) {
      if (gap != 0)
        munmap(start, gap);
      munmap(start + gap + regionSize, regionSize - gap);
      start += gap;
    }
  }
  // Page faults cost more than filling the pages does, but a small program should stay small.
  if (start)
    madvise(start, regionSize, regions ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
  return reinterpret_cast<Region *>(start);
}

/// Gives the system those of its own pages, which may be larger, that lie wholly in the range.
void discard(const char *start, const char *end) {
  const auto size = static_cast<uintptr_t>(getpagesize());
  const uintptr_t first = (reinterpret_cast<uintptr_t>(start) + size - 1) & -size;
  const uintptr_t last = reinterpret_cast<uintptr_t>(end) & -size;
  if (first < last)
    madvise(reinterpret_cast<void *>(first), last - first, MADV_DONTNEED);
}

void returnIdlePagesOf(Region &region) {
  // Otherwise the kernel would fill the holes again, to make a huge page.
  madvise(&region, regionSize, MADV_NOHUGEPAGE);
  for (size_t i = firstPage; i < pagesInRegion; ++i) {
    const size_t first = i;
    for (; i < pagesInRegion && region.pages[i].state == PageState::Idle; ++i)
      region.pages[i].state = PageState::Returned;
    if (i != first)
      discard(region.startOf(first), region.startOf(i));
  }
  heldPages -= region.idleCount;
  region.returnedCount += std::exchange(region.idleCount, 0);
}

template <typename Visit>
void forEachPageInUse(Visit visit) {
  for (Region *region = regions; region; region = region->next)
    for (size_t i = firstPage; i < pagesInRegion; ++i)
      if (region->pages[i].state == PageState::InUse)
        visit(*region, region->pages[i], region->startOf(i));
}

enum class Marked : uint8_t { Free, Live };

/// Makes the free lists anew from the marks, and clears those. Gives the bytes on the lists.
size_t rebuildFreeLists(Marked marked) {
  FreeBlock **ends[std::size(heap.freeLists)];
  for (size_t i = 0; i < std::size(ends); ++i)
    ends[i] = &heap.freeLists[i];
  size_t freeBytes = 0;
  forEachPageInUse([&](Region &region, Page &page, char *start) {
    if (marked == Marked::Free && page.markCount == 0)
      return;
    const size_t size = page.blockSize;
    if (page.markCount == (marked == Marked::Free ? page.blockCount() : 0)) {
      page.state = PageState::Idle;
      ++region.idleCount;
      ++idlePages;
    } else {
      FreeBlock **&end = ends[sizeClass(size)];
      for (size_t offset = 0; offset + size <= pageSize; offset += size) {
        if (page.isMarked(offset) != (marked == Marked::Free))
          continue;
        *end = reinterpret_cast<FreeBlock *>(start + offset);
        end = &(*end)->next;
        freeBytes += size;
      }
    }
    page.clearMarks();
  });
  for (FreeBlock **end : ends)
    *end = nullptr;
  restartSearches();
  return freeBytes;
}

/// Walks the lists side by side, so that their misses of the cache overlap.
template <typename Visit>
void forEachFreeBlock(Visit visit) {
  const FreeBlock *next[std::size(heap.freeLists)];
  auto *end = std::ranges::remove_copy(heap.freeLists, next, nullptr).out;
  while (end != next) {
    for (auto *place = end; place != next;) {
      visit(*--place);
      *place = (*place)->next;
      if (*place)
        __builtin_prefetch(*place);
      else
        *place = *--end;
    }
  }
}

} // namespace

size_t bytesInPages() { return heldPages * pageSize; }
size_t bytesInIdlePages() { return idlePages * pageSize; }

bool fillFreeList(size_t sizeClass) {
  if (idlePages == 0)
    return false;
  if (!current || current->idleCount == 0) {
    while (firstWithIdle->idleCount == 0)
      firstWithIdle = firstWithIdle->next;
    takePagesFrom(firstWithIdle);
  }
  while (current->pages[nextPage].state != PageState::Idle)
    ++nextPage;
  --current->idleCount;
  --idlePages;

  const size_t size = sizeClass * granule;
  Page &page = current->pages[nextPage];
  page.state = PageState::InUse;
  page.blockSize = static_cast<uint16_t>(size);
  char *block = current->startOf(nextPage++);
  heap.freeLists[sizeClass] = reinterpret_cast<FreeBlock *>(block);
  for (const char *last = block + pageSize - size; block + size <= last; block += size)
    reinterpret_cast<FreeBlock *>(block)->next = reinterpret_cast<FreeBlock *>(block + size);
  reinterpret_cast<FreeBlock *>(block)->next = nullptr;
  return true;
}

bool addIdlePages() {
  while (firstWithReturned && firstWithReturned->returnedCount == 0)
    firstWithReturned = firstWithReturned->next;
  Region *region = firstWithReturned;
  if (region) {
    for (Page &page : region->pages)
      if (page.state == PageState::Returned)
        page.state = PageState::Idle;
    region->idleCount = std::exchange(region->returnedCount, 0);
  } else {
    region = mapRegion();
    if (!region)
      return false;
    *std::exchange(endOfRegions, &region->next) = region;
    region->idleCount = usablePages;
    heldPages += firstPage;
  }
  heldPages += region->idleCount;
  idlePages += region->idleCount;
  takePagesFrom(region);
  return true;
}

size_t collectEmptyPages() {
  forEachFreeBlock([](const FreeBlock *block) { pageOf(block).mark(offsetInPage(block)); });
  return rebuildFreeLists(Marked::Free);
}

void returnIdlePages() {
  for (endOfRegions = &regions; Region *region = *endOfRegions;) {
    if (region->idleCount + region->returnedCount == usablePages) {
      heldPages -= firstPage + region->idleCount;
      *endOfRegions = region->next;
      munmap(region, regionSize);
      continue;
    }
    if (region->idleCount != 0)
      returnIdlePagesOf(*region);
    endOfRegions = &region->next;
  }
  idlePages = 0;
  restartSearches();
}

bool markInPage(void *block) {
  Page &page = pageOf(block);
  const bool isNew = !page.isMarked(offsetInPage(block));
  if (isNew)
    page.mark(offsetInPage(block));
  return isNew;
}

void sweepPages() { rebuildFreeLists(Marked::Live); }

size_t countLiveBlocksInPages() {
  size_t count = 0;
  forEachPageInUse([&](Region &, const Page &page, char *) { count += page.blockCount(); });
  forEachFreeBlock([&](const FreeBlock *) { --count; });
  return count;
}

} // namespace stacc::rt
