// Where small blocks live: pages that each hold blocks of one size, mapped a region at a time.
// Memory.cpp decides when each of these happens.
//
// A page is in use, or idle and ready for any size, or returned to the system. Freeing a block only
// pushes it on a free list, so nothing knows that a page has fallen empty until a collection looks.
#pragma once

#include <cstddef>

namespace stacc::rt {

/// One huge page, and aligned as one.
inline constexpr size_t regionSize = size_t{2} << 20;
inline constexpr size_t pageSize = 4096;

/// All but the returned pages.
size_t bytesInPages();
size_t bytesInIdlePages();

/// Cuts an idle page into blocks for an empty free list. False if there is none.
bool fillFreeList(size_t sizeClass);
/// When no page is idle, makes up to a region of them so. False if the system refuses.
bool addIdlePages();

/// Makes every empty page idle, and puts the other free blocks in order of address. Gives their
/// bytes. Takes time in proportion to the free blocks and the pages.
size_t collectEmptyPages();
void returnIdlePages();

/// As `mark`, `sweep` and `countLiveBlocks`, for small blocks.
bool markInPage(void *block);
void sweepPages();
size_t countLiveBlocksInPages();

} // namespace stacc::rt
