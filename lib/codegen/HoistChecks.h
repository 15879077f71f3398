#pragma once

#include <llvm/IR/PassManager.h>

namespace stacc::codegen {

/// The kind of metadata on a load from a value that is held, and so cannot change, throughout a
/// loop. It is that loop's `llvm.loop` node. Only a loop that has such a node is copied.
inline constexpr llvm::StringLiteral heldInLoop = "stacc.held";

/// For loops that have just been rotated.
struct HoistChecksPass : llvm::PassInfoMixin<HoistChecksPass> {
  explicit HoistChecksPass(size_t &copiedLoops) : copiedLoops(copiedLoops) {}
  llvm::PreservedAnalyses run(llvm::Function &function, llvm::FunctionAnalysisManager &analyses);

  size_t &copiedLoops;
};

} // namespace stacc::codegen
