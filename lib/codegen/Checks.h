// The tests in LLVM's IR whose other outcome is an error or a slow path.
#pragma once

#include <llvm/IR/BasicBlock.h>

namespace stacc::codegen {

/// A condition, and what it nearly always is.
struct Check {
  llvm::Value *condition;
  bool outcome;
};

/// Those that must all pass for the block to take its likely way out.
llvm::SmallVector<Check, 2> checksOf(llvm::BasicBlock &block);

} // namespace stacc::codegen
