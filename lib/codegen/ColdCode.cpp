// Makes code that LLVM will not optimise quicker to generate.
#include "lib/codegen/Backend.h"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/Transforms/Utils/Local.h>

namespace stacc::codegen {
namespace {

using namespace llvm;

/// The quick selector hands each block that returns several words to the slow one, and each path on
/// which an error travels ends in a return.
void shareReturns(Function &function) {
  auto *type = dyn_cast<StructType>(function.getReturnType());
  SmallVector<ReturnInst *> returns;
  for (BasicBlock &block : function)
    if (auto *exit = dyn_cast<ReturnInst>(block.getTerminator());
        exit && !block.getTerminatingMustTailCall())
      returns.push_back(exit);
  if (!type || returns.size() < 2)
    return;

  IRBuilder<> b(BasicBlock::Create(function.getContext(), "", &function));
  b.SetCurrentDebugLocation(returns.back()->getDebugLoc());
  SmallVector<PHINode *> words;
  for (Type *word : type->elements())
    words.push_back(b.CreatePHI(word, returns.size()));
  b.CreateAggregateRet(SmallVector<Value *>(words.begin(), words.end()).data(), words.size());
  for (ReturnInst *exit : returns) {
    Value *whole = exit->getReturnValue();
    for (unsigned i = 0; i < words.size(); ++i)
      words[i]->addIncoming(FindInsertedValue(whole, i), exit->getParent());
    BranchInst::Create(b.GetInsertBlock(), exit->getIterator())->setDebugLoc(exit->getDebugLoc());
    exit->eraseFromParent();
    RecursivelyDeleteTriviallyDeadInstructions(whole);
  }
}

/// The allocator would make one long life of a chain of phis. A slot is in use only from the end of
/// a block to the start of its one successor, so all blocks can share the same few.
void passPhisInMemory(Function &function) {
  IRBuilder<> b(function.getContext());
  SmallVector<AllocaInst *> slots;
  for (BasicBlock &block : function) {
    if (!all_of(predecessors(&block), [](BasicBlock *from) { return from->getSingleSuccessor(); }))
      continue;
    const SmallVector<PHINode *> phis(make_pointer_range(block.phis()));
    for (size_t used = 0; PHINode & phi : make_pointee_range(phis)) {
      if (function.getDataLayout().getTypeStoreSize(phi.getType()) > sizeof(uint64_t))
        continue;
      if (used == slots.size()) {
        b.SetInsertPointPastAllocas(&function);
        slots.push_back(b.CreateAlloca(b.getInt64Ty()));
      }
      AllocaInst *slot = slots[used++];
      for (const auto [from, value] : zip_equal(phi.blocks(), phi.incoming_values())) {
        b.SetInsertPoint(from->getTerminator());
        b.CreateStore(value, slot);
      }
      b.SetInsertPoint(&block, block.getFirstInsertionPt());
      phi.replaceAllUsesWith(b.CreateLoad(phi.getType(), slot));
      phi.eraseFromParent();
    }
  }
}

/// Such a value would end up in the frame anyway.
void spillLongLivedValues(Function &function) {
  constexpr size_t longLife = 200;
  DenseMap<const BasicBlock *, size_t> positions;
  for (const BasicBlock &block : function)
    positions.try_emplace(&block, positions.size());
  const auto livesLong = [&](const Value &value, size_t birth) {
    return any_of(value.uses(), [&](const Use &use) {
      const auto *user = cast<Instruction>(use.getUser());
      const auto *phi = dyn_cast<PHINode>(user);
      return positions[phi ? phi->getIncomingBlock(use) : user->getParent()] > birth + longLife;
    });
  };

  SmallVector<Instruction *> spilled;
  for (BasicBlock &block : function)
    for (Instruction &value : block)
      if (!isa<AllocaInst>(value) && livesLong(value, positions[&block]))
        spilled.push_back(&value);
  for (Argument &argument : function.args()) {
    if (!livesLong(argument, 0))
      continue;
    auto *copy = new FreezeInst(&argument, "", function.getEntryBlock().getFirstInsertionPt());
    argument.replaceUsesWithIf(copy, [&](const Use &use) { return use.getUser() != copy; });
    spilled.push_back(copy);
  }
  for (Instruction *value : spilled)
    DemoteRegToStack(*value);
}

} // namespace

void shrinkColdCode(llvm::Function &function) { shareReturns(function); }

void shortenLives(llvm::Function &function) {
  // It makes frames larger, so ordinary words are left alone.
  constexpr size_t fewestBlocks = 2000;
  if (function.size() < fewestBlocks)
    return;
  passPhisInMemory(function);
  spillLongLivedValues(function);
}

} // namespace stacc::codegen
