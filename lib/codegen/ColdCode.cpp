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

} // namespace

void shrinkColdCode(llvm::Function &function) { shareReturns(function); }

} // namespace stacc::codegen
