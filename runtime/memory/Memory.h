// The heap. Small blocks come from one free list for each size, and large ones from malloc. A block
// does not know its own size, so the caller says it again when freeing. Nothing here returns null:
// running out is the fatal error `out of memory`.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__SANITIZE_ADDRESS__)
#define STACC_ADDRESS_SANITIZER 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define STACC_ADDRESS_SANITIZER 1
#endif
#endif

namespace stacc::rt {

/// The alignment of every block, and the step between the sizes of small ones.
inline constexpr size_t granule = 8;
inline constexpr size_t smallestBlock = 16;
inline constexpr size_t largestSmallBlock = 1024;

struct FreeBlock {
  FreeBlock *next;
};

struct Heap {
  FreeBlock *freeLists[largestSmallBlock / granule + 1];
  uint64_t allocations;
  /// Items, bytes of text and dict entries that were copied, moved or indexed.
  uint64_t itemsCopied;
};
/// Generated code allocates from it too.
[[gnu::visibility("hidden")]] extern Heap heap asm("stacc_heap");

constexpr size_t sizeClass(size_t size) { return (size + granule - 1) / granule; }
constexpr size_t roundToGranule(size_t size) { return sizeClass(size) * granule; }

constexpr bool isSmall([[maybe_unused]] size_t size) {
#ifdef STACC_ADDRESS_SANITIZER
  return false;
#else
  return size <= largestSmallBlock;
#endif
}

void *allocateLarge(size_t size);
void deallocateLarge(void *block);
/// Fills an empty free list, and allocates from it.
void *allocateFromNewPage(size_t sizeClass);

/// Null unless a small block is ready.
inline void *tryAllocate(size_t size) {
  if (!isSmall(size))
    return nullptr;
  FreeBlock *&list = heap.freeLists[sizeClass(size)];
  FreeBlock *block = list;
  if (block) [[likely]] {
    list = block->next;
    ++heap.allocations;
  }
  return block;
}

inline void *allocate(size_t size) {
  if (void *block = tryAllocate(size)) [[likely]]
    return block;
  return isSmall(size) ? allocateFromNewPage(sizeClass(size)) : allocateLarge(size);
}

inline void deallocate(void *block, size_t size) {
  if (!isSmall(size)) [[unlikely]]
    return deallocateLarge(block);
  FreeBlock *&list = heap.freeLists[sizeClass(size)];
  static_cast<FreeBlock *>(block)->next = list;
  list = static_cast<FreeBlock *>(block);
}

/// A large block knows its size, so for one any large `oldSize` will do.
void *reallocate(void *block, size_t oldSize, size_t newSize);

/// What a large block allows for copies of its parts. Each starts at the block's size.
enum class Allowance : uint8_t { Tails, OtherParts };
/// Takes that much from it, if it is left.
bool spendAllowance(void *block, Allowance allowance, size_t bytes);

[[noreturn, gnu::cold]] void outOfMemory();
/// Tunes malloc for large arrays that come and go.
void configureAllocator();

/// Marks a block as reachable. False if it already was.
bool mark(void *block, size_t size);
/// Frees every block that is not marked, and clears the marks.
void sweep();
/// Takes time in proportion to the free lists, so that allocating need not count.
size_t countLiveBlocks();

} // namespace stacc::rt
