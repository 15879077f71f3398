// The sequences whose headers hot code keeps in registers.
//
// A value never changes while it is held, so its length and the address of its items are loaded
// once, where it is defined, and follow it through updates and around loops. LLVM could not do
// that itself: to it, any call on a slow path might change them.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::codegen {

/// A list or bytes, whose length and address a loop can carry from round to round.
inline bool isArray(ir::Type type) {
  return type->kinds == ir::kind::list || type->kinds == ir::kind::bytes;
}

/// The operand whose memory the instruction gives again where it can, or `none`.
ir::ValueId earlierFormOf(const ir::Instruction &update);

struct HeaderPlan {
  HeaderPlan(const ir::Module &module, const ir::Function &function);

  std::vector<bool> needsHeader;
  /// Strings whose characters are read, and not only their length.
  std::vector<bool> isIndexed;
  /// Nothing gives the value a second holder, so if it starts out unique it stays so.
  std::vector<bool> isNeverShared;
  /// Block parameters that carry with them whether they are unique.
  std::vector<bool> carriesUniqueness;
  /// Containers whose gap only inline code fills, with nothing to look at it before. It need not be
  /// marked.
  std::vector<bool> hidesGap;
  /// Lists that are being filled, whose length is only in a register, and the instructions before
  /// which it is stored.
  std::vector<bool> hasLateLength;
  std::vector<bool> needsStoredLengths;
  /// Stores that fill such a gap with an update of the item that left it. Unless an update moves
  /// the item, its address is still there.
  std::vector<bool> refills;
  /// For a read in a loop, that loop's header, if what it reads is held from before the loop.
  std::vector<ir::BasicBlockId> heldInLoop;
};

} // namespace stacc::codegen
