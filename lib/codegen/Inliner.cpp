// The builder cannot inline a word that calls itself. Once its tail calls are a loop, LLVM can.
#include "lib/codegen/Backend.h"
#include "lib/ir/Ir.h"

#include <llvm/Analysis/CFG.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/Cloning.h>

namespace stacc::codegen {
namespace {

using namespace llvm;

// In LLVM instructions, before they are optimised: a loop of a few lines with its checks, and four
// of those in one caller. Larger ones gain nothing from losing their call, and are slow to
// optimise.
constexpr unsigned largestCallee = 400;
constexpr unsigned largestGrowth = 1600;

bool hasLoop(const Function &function) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> backEdges;
  FindFunctionBackedges(function, backEdges);
  return !backEdges.empty();
}

bool isSmallLoop(const Function &function) {
  const auto callsProgram = [](const Instruction &instruction) {
    const auto *call = dyn_cast<CallInst>(&instruction);
    return call && (!call->getCalledFunction() || !call->getCalledFunction()->isDeclaration());
  };
  return function.hasLocalLinkage() && !function.hasOptNone() &&
         function.getInstructionCount() <= largestCallee &&
         none_of(instructions(function), callsProgram) && hasLoop(function);
}

} // namespace

void inlineSmallLoops(llvm::Module &module, const ir::Module &source) {
  // Chosen first, since inlining makes leaves of their callers.
  const SmallVector<Function *> leaves(make_pointer_range(make_filter_range(module, isSmallLoop)));
  DenseMap<const Function *, unsigned> growth;
  for (Function *leaf : leaves) {
    const unsigned size = leaf->getInstructionCount();
    for (User *user : make_early_inc_range(leaf->users())) {
      auto *call = dyn_cast<CallInst>(user);
      if (!call || call->isMustTailCall() || call->getFunction()->hasOptNone())
        continue;
      unsigned &grown = growth[call->getFunction()];
      grown += size;
      InlineFunctionInfo info;
      if (grown <= largestGrowth && source.fires(ir::Optimization::InlineLoops))
        InlineFunction(*call, info);
    }
    if (leaf->use_empty())
      leaf->eraseFromParent();
  }
}

} // namespace stacc::codegen
