#include "runtime/memory/MemoryLimit.h"

#include "runtime/host/Run.h"
#include "runtime/memory/AvailableMemory.h"

#include <algorithm>
#include <cstdlib>

namespace stacc::rt {
namespace {

constexpr size_t mebibyte = size_t{1} << 20;
/// A heap of this size is never refused, and does not ask how much memory the machine has.
constexpr size_t smallHeap = 8 * mebibyte;
/// Each stack may always grow by this much, so that a full heap is not blamed on a stack.
constexpr size_t leastStackRoom = mebibyte / 4;
/// The heap may change by this fraction of the free memory before the shares are worked out again.
constexpr size_t heapSlackDivisor = 16;

size_t limit = unlimitedMemory;
/// False while `limit` is only good enough to size the stacks, which is quicker to find.
bool isLimitExact;
bool isShort;

size_t heapSize;
/// The shares hold for any heap in this range.
size_t smallestHeap;
size_t largestHeap = smallHeap;

size_t total(StackSizes sizes) { return sizes.calls + sizes.data; }

size_t chosenLimit() {
  const char *text = std::getenv("STACC_MEMORY_LIMIT");
  const size_t count = text ? std::strtoull(text, nullptr, 10) : 0;
  return count == 0 || count > unlimitedMemory / mebibyte ? unlimitedMemory : count * mebibyte;
}

/// The last quarter is for the kernel, the compiler and other processes.
size_t limitFor(size_t left) {
  return left == unlimitedMemory ? left : (left + heapSize + total(stacksInUse())) / 4 * 3;
}

/// Calls get two thirds of `room`, and all that the data stack is too small for.
void shareBetweenStacks(StackSizes used, size_t room) {
  const StackSizes full = largestStacks();
  const size_t forData = std::min(room / 3, full.data - std::min(used.data, full.data));
  const StackSizes bounds = {
      .calls = std::min(full.calls, used.calls + std::max(room - forData, leastStackRoom)),
      .data = std::min(full.data, used.data + std::max(forData, leastStackRoom))};
  isShort = total(bounds) < total(full);
  boundStacks(bounds);
}

bool share(size_t heap) {
  const StackSizes used = stacksInUse();
  const size_t free = limit - std::min(limit, heap + total(used));
  const size_t slack = free / heapSlackDivisor;
  const size_t fullStacks = total(largestStacks());
  const size_t heapBesideFullStacks = limit - std::min(limit, fullStacks);
  if (heap < heapBesideFullStacks) {
    smallestHeap = 0;
    largestHeap = heapBesideFullStacks;
    shareBetweenStacks(used, 2 * fullStacks);
  } else {
    smallestHeap = heap - std::min(heap, std::max(slack, mebibyte));
    largestHeap = heap + slack;
    shareBetweenStacks(used, free - slack);
  }
  if (!isLimitExact)
    largestHeap = std::min(largestHeap, smallHeap);
  return heap <= smallHeap || heap + total(used) <= limit;
}

} // namespace

void limitMemory() {
  limit = chosenLimit();
  isLimitExact = limit != unlimitedMemory;
  if (!isLimitExact)
    limit = limitFor(memoryLeftInControlGroup(2 * total(largestStacks())));
  share(heapSize);
}

bool resizeHeapShare(size_t bytes) {
  if (bytes < smallestHeap || bytes > largestHeap) [[unlikely]] {
    if (!isRunning()) {
      heapSize = bytes;
      return true;
    }
    if (!isLimitExact && bytes > smallHeap) {
      limit = limitFor(std::min(memoryLeftInMachine(), memoryLeftInControlGroup(unlimitedMemory)));
      isLimitExact = true;
    }
    if (!share(bytes) && bytes > heapSize) {
      share(heapSize);
      return false;
    }
  }
  heapSize = bytes;
  return true;
}

bool isMemoryShort() { return isShort; }

} // namespace stacc::rt
