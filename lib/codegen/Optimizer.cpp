// A short pipeline of function passes. Inlining, specialising and promotion to registers are done
// by now. Analyses are registered one by one because PassBuilder would link all of LLVM's passes,
// whose static constructors would slow every start.
#include "lib/codegen/Backend.h"
#include "lib/codegen/HoistChecks.h"

#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/BasicAliasAnalysis.h>
#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/BranchProbabilityInfo.h>
#include <llvm/Analysis/DemandedBits.h>
#include <llvm/Analysis/LazyValueInfo.h>
#include <llvm/Analysis/LoopAccessAnalysis.h>
#include <llvm/Analysis/MemoryDependenceAnalysis.h>
#include <llvm/Analysis/MemorySSA.h>
#include <llvm/Analysis/OptimizationRemarkEmitter.h>
#include <llvm/Analysis/PostDominators.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/TargetTransformInfo.h>
#include <llvm/Analysis/TypeBasedAliasAnalysis.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/Transforms/InstCombine/InstCombine.h>
#include <llvm/Transforms/Scalar/ConstraintElimination.h>
#include <llvm/Transforms/Scalar/CorrelatedValuePropagation.h>
#include <llvm/Transforms/Scalar/DivRemPairs.h>
#include <llvm/Transforms/Scalar/EarlyCSE.h>
#include <llvm/Transforms/Scalar/GVN.h>
#include <llvm/Transforms/Scalar/IndVarSimplify.h>
#include <llvm/Transforms/Scalar/JumpThreading.h>
#include <llvm/Transforms/Scalar/LICM.h>
#include <llvm/Transforms/Scalar/LoopDeletion.h>
#include <llvm/Transforms/Scalar/LoopIdiomRecognize.h>
#include <llvm/Transforms/Scalar/LoopPassManager.h>
#include <llvm/Transforms/Scalar/LoopRotation.h>
#include <llvm/Transforms/Scalar/LoopUnrollPass.h>
#include <llvm/Transforms/Scalar/Reassociate.h>
#include <llvm/Transforms/Scalar/SCCP.h>
#include <llvm/Transforms/Scalar/SimpleLoopUnswitch.h>
#include <llvm/Transforms/Scalar/SimplifyCFG.h>
#include <llvm/Transforms/Vectorize/LoopVectorize.h>
#include <llvm/Transforms/Vectorize/SLPVectorizer.h>

namespace stacc::codegen {
namespace {

using namespace llvm;

template <typename... Analyses, typename Manager>
void add(Manager &manager) {
  (manager.registerPass([] { return Analyses(); }), ...);
}

struct Analyses {
  explicit Analyses(TargetMachine &machine) {
    add<PassInstrumentationAnalysis>(ofModule);
    add<PassInstrumentationAnalysis, ShouldRunExtraSimpleLoopUnswitch>(ofLoop);
    add<AssumptionAnalysis, BasicAA, BlockFrequencyAnalysis, BranchProbabilityAnalysis,
        DemandedBitsAnalysis, DominatorTreeAnalysis, LazyValueAnalysis, LoopAccessAnalysis,
        LoopAnalysis, MemoryDependenceAnalysis, MemorySSAAnalysis,
        OptimizationRemarkEmitterAnalysis, PassInstrumentationAnalysis, PostDominatorTreeAnalysis,
        ScalarEvolutionAnalysis, ShouldRunExtraVectorPasses, TargetLibraryAnalysis, TypeBasedAA>(
        ofFunction);
    ofFunction.registerPass([&] { return machine.getTargetIRAnalysis(); });
    ofFunction.registerPass([] {
      AAManager aliases;
      aliases.registerFunctionAnalysis<TypeBasedAA>();
      aliases.registerFunctionAnalysis<BasicAA>();
      return aliases;
    });
    ofFunction.registerPass([&] { return ModuleAnalysisManagerFunctionProxy(ofModule); });
    ofFunction.registerPass([&] { return LoopAnalysisManagerFunctionProxy(ofLoop); });
    ofLoop.registerPass([&] { return FunctionAnalysisManagerLoopProxy(ofFunction); });
  }

  LoopAnalysisManager ofLoop;
  FunctionAnalysisManager ofFunction;
  ModuleAnalysisManager ofModule;
};

template <typename... Passes>
auto onLoops(bool usesMemorySsa, Passes... passes) {
  LoopPassManager manager;
  (manager.addPass(std::move(passes)), ...);
  return createFunctionToLoopPassAdaptor(std::move(manager), usesMemorySsa);
}

bool computesWithFloats(const Function &function) {
  return any_of(instructions(function), [](const Instruction &instruction) {
    return instruction.isBinaryOp() && instruction.getType()->isFloatingPointTy();
  });
}

FunctionPassManager pipelineFor(const Function &function, bool copiesLoops, Urgency urgency,
                                size_t &copiedLoops) {
  // Each test is solved against all those that dominate it.
  constexpr size_t mostBlocksToSolve = 1000;
  // GVN searches back through all the blocks for each load.
  constexpr size_t mostBlocksToSearchInHaste = 300;
  const bool hasTime = urgency == Urgency::Ahead;
  FunctionPassManager passes;
  const auto then = [&](auto... more) { (passes.addPass(std::move(more)), ...); };
  const auto thenIf = [&](bool isWanted, auto... more) {
    if (isWanted)
      then(std::move(more)...);
  };
  const auto hoisting = [] { return LICMPass(LICMOptions()); };
  then(SimplifyCFGPass(), EarlyCSEPass(true), SCCPPass(), InstCombinePass(), JumpThreadingPass(),
       CorrelatedValuePropagationPass(), SimplifyCFGPass());
  thenIf(hasTime, InstCombinePass());
  then(ReassociatePass());
  thenIf(function.size() <= mostBlocksToSolve, ConstraintEliminationPass());
  thenIf(copiesLoops, onLoops(false, LoopRotatePass()), HoistChecksPass(copiedLoops),
         SimplifyCFGPass());
  then(onLoops(true, LoopRotatePass(), hoisting(), SimpleLoopUnswitchPass(copiesLoops)),
       SimplifyCFGPass(), InstCombinePass(),
       onLoops(false, LoopIdiomRecognizePass(), IndVarSimplifyPass(), LoopDeletionPass(),
               LoopFullUnrollPass()));
  if (hasTime || function.size() <= mostBlocksToSearchInHaste) {
    then(GVNPass());
    thenIf(hasTime, InstCombinePass());
    then(CorrelatedValuePropagationPass(), SimplifyCFGPass(),
         onLoops(true, LoopRotatePass(), hoisting(), SimpleLoopUnswitchPass()));
  }
  then(LoopVectorizePass());
  thenIf(hasTime || computesWithFloats(function), InstCombinePass(), SimplifyCFGPass(),
         SLPVectorizerPass());
  then(LoopUnrollPass(), InstCombinePass(), DivRemPairsPass(), SimplifyCFGPass());
  return passes;
}

/// The code generator takes quadratic time in the length of a block.
void splitLongBlocks(Function &function) {
  constexpr size_t longestBlock = 256;
  for (BasicBlock &block : function) {
    auto cut = block.getFirstNonPHIOrDbgOrAlloca();
    if (!hasNItemsOrMore(make_range(cut, block.end()), 2 * longestBlock))
      continue;
    // A block whose address is taken is not merged back.
    BlockAddress::get(block.splitBasicBlock(std::next(cut, longestBlock)));
  }
}

} // namespace

size_t optimize(llvm::Module &module, llvm::TargetMachine &machine, bool copiesLoops,
                Urgency urgency) {
  Analyses analyses(machine);
  size_t copiedLoops = 0;
  for (Function &function : module) {
    if (function.isDeclaration() || function.hasOptNone())
      continue;
    pipelineFor(function, copiesLoops, urgency, copiedLoops).run(function, analyses.ofFunction);
    analyses.ofFunction.clear();
    splitLongBlocks(function);
  }
  return copiedLoops;
}

} // namespace stacc::codegen
