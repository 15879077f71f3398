// Some functions and loops of a module as one LLVM module, which reaches the others through slots.
#pragma once

#include "lib/codegen/ModuleLowering.h"
#include "lib/codegen/tiers/Continuation.h"
#include "lib/codegen/tiers/Plan.h"

#include <llvm/IR/IRBuilder.h>

namespace stacc::codegen {

class PieceLowering {
public:
  PieceLowering(ModuleLowering &module, const Plan &plan, Tier tier);

  /// `copies` are functions that have code elsewhere, and are here only to be called directly.
  void run(std::span<const PointId> points, std::span<const PointId> copies);

  // For FunctionLowering.

  llvm::Constant *boardWord(size_t index) const;
  llvm::Value *codeOf(llvm::IRBuilder<> &b, PointId point) const;
  llvm::FunctionCallee poll() const;

  const Plan &plan;
  const Tier tier;
  /// Of the function that is being lowered.
  std::optional<Continuations> continuations;
  /// The header that its code starts at, or zero.
  ir::BasicBlockId start = {};
  /// The address that its shared last block jumps to.
  llvm::PHINode *nextCode = nullptr;

private:
  void lower(PointId id, llvm::Function &target);
  llvm::Function *declare(PointId id);
  ModuleLowering::EntryTable tableFor(const std::map<uint32_t, ir::FunctionId> &entries,
                                      size_t &nextCell) const;

  ModuleLowering &module;
  llvm::GlobalVariable *board = nullptr;
  std::map<PointId, llvm::Function *> defined;
};

} // namespace stacc::codegen
