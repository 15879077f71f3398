// Lets the paths on which errors travel share their releases. Otherwise each place that can fail
// releases all that is live there, and the code grows with the product of the two.
//
// Two paths join where they have the same values left to release, and the same place to go then.
// That is safe because neither uses those values, and the order of releases cannot be seen.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

class Cleanups {
public:
  Cleanups(const Module &module, Function &function) : module(module), function(function) {}

  /// Offers the values that are dropped on the way into a block. False if the block has to release
  /// them itself.
  bool take(BasicBlockId block, std::span<const ValueId> dropped);
  /// Adds the releases. It renumbers the basic blocks.
  void finish();

private:
  /// Releases `value`, and goes on at `next`. The last link of a chain only leaves.
  struct Link {
    ValueId value = none;
    size_t next = 0;
    /// The handler that its chain leads to, or `none` to unwind.
    BasicBlockId handler = none;
    /// The links and the failures that lead straight here.
    unsigned entries = 0;
    BasicBlockId block = none;

    [[nodiscard]] bool isLast() const { return value == none; }
    [[nodiscard]] bool isShared() const { return !isLast() && entries > 1; }
  };

  void release(BasicBlock &block, const Link &link, SiteId site);
  void follow(BasicBlock &block, size_t link, SiteId site);
  void sortBlocks(BasicBlockId firstNew);

  const Module &module;
  Function &function;
  std::vector<Link> links;
  std::map<BasicBlockId, size_t> lastLinks;
  /// By its `next` and its `value`.
  std::map<std::pair<size_t, ValueId>, size_t> knownLinks;
  std::vector<std::pair<BasicBlockId, size_t>> failures;
  std::span<const ValueId> previous;
  bool areOldestDying = false;
};

} // namespace stacc::ir
