// The shape of a function's control flow: predecessors, dominators and loops.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// An instruction's place. A block's parameters are at position -1.
struct Place {
  BlockId block = none;
  int32_t position = -1;
};

class Cfg {
public:
  explicit Cfg(const Function &function);

  [[nodiscard]] std::span<const BlockId> predecessors(BlockId block) const { return from[block]; }
  /// `none` for the entry.
  [[nodiscard]] BlockId dominator(BlockId block) const { return dominators[block]; }
  [[nodiscard]] bool dominates(BlockId above, BlockId below) const;
  /// Whether every path to `later` has passed `earlier`.
  [[nodiscard]] bool precedes(Place earlier, Place later) const;
  /// The header of the innermost loop that holds the block, or `none`.
  [[nodiscard]] BlockId loopOf(BlockId block) const { return headers[block]; }
  /// Whether that loop holds the block, at any depth. Every block is in the loop `none`.
  [[nodiscard]] bool isInLoop(BlockId block, BlockId header) const;
  [[nodiscard]] ValueId at(Place place) const {
    return function.blocks[place.block].body[place.position];
  }
  /// Where the value is defined; no block for a constant, or for one that was removed.
  [[nodiscard]] Place placeOf(ValueId value) const { return places[value]; }

  const Function &function;

private:
  void findDominators();
  void findLoops();

  std::vector<std::vector<BlockId>> from;
  std::vector<BlockId> dominators;
  /// Each block's range in a preorder walk of the dominator tree.
  std::vector<uint32_t> preorder, descendants;
  std::vector<BlockId> headers;
  std::vector<Place> places;
};

} // namespace stacc::ir
