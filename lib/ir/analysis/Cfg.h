// The shape of a function's control flow: predecessors, dominators and loops.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// An instruction's place. A block's parameters are at position -1.
struct Place {
  BasicBlockId block = none;
  int32_t position = -1;
};

class Cfg {
public:
  explicit Cfg(const Function &function);

  [[nodiscard]] std::span<const BasicBlockId> predecessors(BasicBlockId block) const {
    return from[block];
  }
  /// `none` for the entry.
  [[nodiscard]] BasicBlockId dominator(BasicBlockId block) const { return dominators[block]; }
  [[nodiscard]] bool dominates(BasicBlockId above, BasicBlockId below) const;
  /// Whether every path to `later` has passed `earlier`.
  [[nodiscard]] bool precedes(Place earlier, Place later) const;
  /// The header of the innermost loop that holds the block, or `none`.
  [[nodiscard]] BasicBlockId loopOf(BasicBlockId block) const { return headers[block]; }
  /// Whether that loop holds the block, at any depth. Every block is in the loop `none`.
  [[nodiscard]] bool isInLoop(BasicBlockId block, BasicBlockId header) const;
  /// Whether a jump between those blocks starts a loop, and is not the end of one of its rounds.
  [[nodiscard]] bool entersLoop(BasicBlockId source, BasicBlockId target) const {
    return loopOf(target) == target && source < target;
  }
  [[nodiscard]] ValueId at(Place place) const {
    return function.basicBlocks[place.block].body[place.position];
  }
  /// Where the value is defined; no block for a constant, or for one that was removed.
  [[nodiscard]] Place placeOf(ValueId value) const { return places[value]; }
  /// Which operand of a jump goes to that block parameter.
  [[nodiscard]] size_t slotOf(ValueId parameter) const;

  const Function &function;

private:
  void findDominators();
  void findLoops();

  std::vector<std::vector<BasicBlockId>> from;
  std::vector<BasicBlockId> dominators;
  /// Each block's range in a preorder walk of the dominator tree.
  std::vector<uint32_t> preorder, descendants;
  std::vector<BasicBlockId> headers;
  std::vector<Place> places;
};

} // namespace stacc::ir
