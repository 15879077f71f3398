// A copy of one round of a loop, which runs where the loop itself cannot, and then leads back to
// it.
#pragma once

#include <llvm/Analysis/LoopInfo.h>

namespace stacc::codegen {

/// Those that move run in the copy, with the rest of their round. The loop's own become
/// unreachable.
enum class SlowPaths : uint8_t { Stay, Move };

class SpareRound {
public:
  /// Makes the copy. The block before the loop gets a branch to it that is never taken.
  SpareRound(llvm::Loop &loop, SlowPaths slowPaths);

  /// Whether the loop's block leads to a slow path that has moved.
  [[nodiscard]] bool isEnteredFrom(const llvm::BasicBlock *block) const {
    return sideExits.contains(block);
  }

  /// Of the loop.
  llvm::BasicBlock *header;
  llvm::BasicBlock *start;

private:
  void copy(llvm::Loop &loop);
  void takeOverSlowPaths();
  void joinValues();

  /// Each original with its copy.
  llvm::SmallVector<std::pair<llvm::BasicBlock *, llvm::BasicBlock *>> blocks;
  llvm::SmallVector<std::pair<llvm::Instruction *, llvm::Instruction *>> values;
  llvm::SmallPtrSet<const llvm::BasicBlock *, 8> sideExits;
};

} // namespace stacc::codegen
