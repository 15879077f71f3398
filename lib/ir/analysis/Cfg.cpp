// Blocks are in topological order but for jumps back to a loop's header, so one sweep does for each
// question.
#include "lib/ir/analysis/Cfg.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {

Cfg::Cfg(const Function &function)
    : function(function), from(function.basicBlocks.size()), dominators(from.size(), none),
      preorder(from.size()), descendants(from.size(), 1), headers(from.size(), none),
      places(function.values.size()) {
  for (BasicBlockId id = {}; id < from.size(); ++id) {
    const BasicBlock &block = function.basicBlocks[id];
    for (const BasicBlockId successor : block.successors)
      from[successor].push_back(id);
    for (const ValueId parameter : block.parameters)
      places[parameter] = {id, -1};
    for (int32_t position = 0; const ValueId value : block.body)
      places[value] = {id, position++};
  }
  findDominators();
  findLoops();
}

void Cfg::findDominators() {
  const auto count = static_cast<BasicBlockId>(from.size());
  for (BasicBlockId id{1}; id < count; ++id) {
    BasicBlockId &common = dominators[id];
    // From the last to the first, no walk up the tree is repeated.
    for (auto next = from[id].rbegin(); next != from[id].rend(); ++next) {
      if (*next >= id)
        continue;
      if (common == none)
        common = *next;
      for (BasicBlockId other = *next; other != common;) {
        BasicBlockId &deeper = other > common ? other : common;
        deeper = dominators[deeper];
      }
    }
  }
  for (size_t id = count - 1; id > 0; --id)
    descendants[dominators[id]] += descendants[id];
  std::vector<uint32_t> numbered(count, 1);
  for (size_t id = 1; id < count; ++id) {
    preorder[id] = preorder[dominators[id]] + numbered[dominators[id]];
    numbered[dominators[id]] += descendants[id];
  }
}

void Cfg::findLoops() {
  // Outer loops come first, and inner ones overwrite them.
  for (BasicBlockId header = {}; header < from.size(); ++header) {
    std::vector<BasicBlockId> pending;
    for (const BasicBlockId latch : from[header])
      if (latch >= header)
        pending.push_back(latch);
    if (!pending.empty())
      headers[header] = header;
    while (!pending.empty()) {
      const BasicBlockId block = pending.back();
      pending.pop_back();
      if (std::exchange(headers[block], header) != header)
        pending.insert(pending.end(), from[block].begin(), from[block].end());
    }
  }
}

bool Cfg::isInLoop(BasicBlockId block, BasicBlockId header) const {
  BasicBlockId around = loopOf(block);
  while (around != none && around != header)
    around = loopOf(dominator(around));
  return around == header;
}

bool Cfg::dominates(BasicBlockId above, BasicBlockId below) const {
  return preorder[below] - preorder[above] < descendants[above];
}

size_t Cfg::slotOf(ValueId parameter) const {
  const std::vector<ValueId> &all = function.basicBlocks[placeOf(parameter).block].parameters;
  return std::ranges::find(all, parameter) - all.begin();
}

bool Cfg::precedes(Place earlier, Place later) const {
  return earlier.block == later.block ? earlier.position < later.position
                                      : dominates(earlier.block, later.block);
}

} // namespace stacc::ir
