#include "lib/passes/Cleanups.h"

#include <algorithm>
#include <numeric>

namespace stacc::ir {

bool Cleanups::take(BasicBlockId block, std::span<const ValueId> dropped) {
  const BasicBlock &failure = function.basicBlocks[block];
  const Instruction &exit = function.terminator(block);
  const bool isCaught =
      exit.op == Op::Jump && exit.operands.empty() && failure.successors[0] > block;
  // A jump is no shorter than one release.
  if (dropped.size() < 2 || !failure.isFailure || (!isCaught && exit.op != Op::Unwind) ||
      !module.switches.allows(Optimization::ShareCleanups))
    return false;

  // The end of a chain is what the most paths share, so it gets the values that live longest.
  if (!previous.empty() &&
      (dropped.front() != previous.front() || dropped.back() != previous.back()))
    areOldestDying = dropped.back() == previous.back();
  previous = dropped;

  const BasicBlockId handler = isCaught ? failure.successors[0] : none;
  const auto [last, isFirstFailure] = lastLinks.try_emplace(handler, links.size());
  if (isFirstFailure)
    links.push_back({.handler = handler});
  size_t link = last->second;
  for (size_t i = 0; i < dropped.size(); ++i) {
    const ValueId value = dropped[areOldestDying ? dropped.size() - 1 - i : i];
    const auto [known, isNew] = knownLinks.try_emplace({link, value}, links.size());
    if (isNew) {
      ++links[link].entries;
      links.push_back({value, link, handler});
    }
    link = known->second;
  }
  ++links[link].entries;
  failures.emplace_back(block, link);
  return true;
}

void Cleanups::release(BasicBlock &block, const Link &link, SiteId site) {
  block.body.push_back(function.add({Op::Release, nullptr, {link.value}, 0, nullptr, site}));
}

/// Ends the block with the links that are its alone, and a jump to the rest.
void Cleanups::follow(BasicBlock &block, size_t link, SiteId site) {
  for (; !links[link].isLast() && !links[link].isShared(); link = links[link].next)
    release(block, links[link], site);
  const BasicBlockId target = links[link].isLast() ? links[link].handler : links[link].block;
  block.successors.assign(target == none ? 0 : 1, target);
  block.body.push_back(
      function.add({target == none ? Op::Unwind : Op::Jump, nullptr, {}, 0, nullptr, site}));
}

void Cleanups::finish() {
  const auto firstNew = static_cast<BasicBlockId>(function.basicBlocks.size());
  for (Link &link : links) {
    if (!link.isShared())
      continue;
    link.block = static_cast<BasicBlockId>(function.basicBlocks.size());
    BasicBlock &block = function.basicBlocks.emplace_back();
    block.isFailure = true;
    release(block, link, noSite);
    follow(block, link.next, noSite);
  }
  for (const auto &[id, link] : failures) {
    const SiteId site = function.terminator(id).site;
    function.basicBlocks[id].body.pop_back();
    follow(function.basicBlocks[id], link, site);
  }
  if (function.basicBlocks.size() > firstNew && module.fires(Optimization::ShareCleanups))
    sortBlocks(firstNew);
}

/// Each chain goes just before its handler, or to the end. A link was made after its `next`.
void Cleanups::sortBlocks(BasicBlockId firstNew) {
  std::vector<std::pair<size_t, int64_t>> ranks(function.basicBlocks.size());
  for (size_t id = 0; id < firstNew; ++id)
    ranks[id] = {id, 0};
  for (const Link &link : links)
    if (link.isShared())
      ranks[link.block] = {link.handler == none ? firstNew : link.handler, -int64_t{link.block}};
  std::vector<size_t> order(ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t id) { return ranks[id]; });

  std::vector<BasicBlockId> newIds(order.size());
  std::vector<BasicBlock> sorted;
  for (const size_t id : order) {
    newIds[id] = static_cast<BasicBlockId>(sorted.size());
    sorted.push_back(std::move(function.basicBlocks[id]));
  }
  for (BasicBlock &block : sorted)
    for (BasicBlockId &successor : block.successors)
      successor = newIds[successor];
  for (BasicBlockId &boundary : function.boundaries)
    boundary = newIds[boundary];
  function.basicBlocks = std::move(sorted);
}

} // namespace stacc::ir
