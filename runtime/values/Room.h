// What lists, strings and bytes have in common: how much spare room they keep, and when a part of
// one is a view.
#pragma once

#include "runtime/memory/Memory.h"

#include <algorithm>

namespace stacc::rt {

/// The spare room to give a sequence that has outgrown its block.
constexpr int64_t growthFor(int64_t size) { return (size < 65536 ? size : size / 2) + 4; }

/// The room to leave at one end of a sequence that moves to grow. An end that is not growing keeps
/// some of what it has, or growing at alternate ends would move it every time.
constexpr int64_t roomAtEnd(int64_t size, int64_t needed, int64_t present) {
  return needed > 0 ? std::max(needed, growthFor(size)) : std::min(present, size / 2 + 1);
}

/// A large block may be this many times the size of what it holds.
inline constexpr size_t sparsestFill = 4;

/// Whether a sequence that has lost items should move to a smaller block.
constexpr bool isMostlyEmpty(size_t usedBytes, size_t blockSize) {
  return blockSize > largestSmallBlock && usedBytes < blockSize / sparsestFill;
}

/// Text or bytes of up to this size are copied, which costs no more than making a view.
inline constexpr int64_t largestCopiedText = 64;

constexpr bool isLargePart(size_t whole, size_t part) { return part >= whole / 4; }

/// Whether to view `partBytes` of the `wholeBytes` in the block `owner`, and not copy them.
///
/// A view keeps its owner alive, so a small part is copied. But copying each of a sequence's tails
/// would take quadratic time, so copies beyond a constant size may add up only to the owner's own
/// size, which making the owner has paid for. Tails are counted apart, so that a scan by `skip`
/// leaves the pieces that it keeps free to be copied.
inline bool deservesView(void *owner, size_t wholeBytes, size_t partBytes, bool isTail) {
  constexpr size_t largestFreeCopy = 1024;
  static_assert(largestFreeCopy >= largestSmallBlock, "only large blocks have an allowance");
  const Allowance allowance = isTail ? Allowance::Tails : Allowance::OtherParts;
  return isLargePart(wholeBytes, partBytes) ||
         (partBytes > largestFreeCopy && !spendAllowance(owner, allowance, partBytes));
}

} // namespace stacc::rt
