// Allocates and frees blocks in phases of changing sizes, so that pages fall empty, change size, go
// back to the system and return. Each block is filled with a byte of its own, which must survive.
#include "runtime/host/Host.h"
#include "runtime/memory/Memory.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

using namespace stacc::rt;

namespace {

struct Block {
  char *start;
  size_t size;
  char filling;
};

void require(bool holds, const char *what) {
  if (holds)
    return;
  std::printf("wrong: %s\n", what);
  std::exit(1);
}

void checkAndFree(const Block &block) {
  const auto intact = std::count(block.start, block.start + block.size, block.filling);
  require(static_cast<size_t>(intact) == block.size, "a block's content");
  deallocate(block.start, block.size);
}

} // namespace

int main() {
  constexpr size_t bytesInPhase = 18 << 20;
  std::minstd_rand random;
  std::vector<Block> live;
  for (const size_t typicalSize : {40, 100, 900, 5000, 60, 300000, 300, 16, 1000, 150}) {
    for (size_t total = 0; total < bytesInPhase; total += live.back().size) {
      const size_t size = typicalSize + random() % 64;
      live.push_back({static_cast<char *>(allocate(size)), size, static_cast<char>(random())});
      std::fill_n(live.back().start, size, live.back().filling);
    }
    // Survivors are scattered over the first half, so that some pages and some regions fall empty.
    size_t kept = 0;
    for (size_t i = 0; i < live.size(); ++i) {
      if (i < live.size() / 2 && random() % 50 == 0)
        live[kept++] = live[i];
      else
        checkAndFree(live[i]);
    }
    live.resize(kept);
    if (random() % 2 == 0)
      returnUnusedMemory();
    require(countLiveBlocks() == kept, "the count of live blocks");
  }
  std::ranges::for_each(live, checkAndFree);
  require(countLiveBlocks() == 0, "live blocks at the end");
  std::puts("blocks are intact");
}
