// A loop with a check in it cannot be vectorised, and LLVM moves no load across one. So an
// innermost loop gets guards, which find out beforehand whether its checks will pass in all
// remaining rounds. If so it runs without them. If not, an unchanged copy of its body runs one
// round, and the guards are tried again. So any error comes just when it would have.
//
// Three kinds of check can be foreseen: that a position which moves by equal steps is in range, a
// test that no round changes, and a flag that no round clears.
//
// The loop's slow paths may run in the copy too. That mostly leaves it with no call, so that more
// of what it loads is the same in every round.
#include "lib/codegen/HoistChecks.h"

#include "lib/codegen/Checks.h"
#include "lib/codegen/SpareRound.h"

#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/Analysis/InstructionSimplify.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolutionExpressions.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/ScalarEvolutionExpander.h>

namespace stacc::codegen {
namespace {

using namespace llvm;

// In LLVM instructions. The checks of a larger loop are a small part of its time, and each copy is
// more for LLVM to compile.
constexpr size_t largestLoop = 400;
constexpr size_t largestGrowth = 2000;
/// Checks and loads in a round. To spare fewer gains less than the guards cost a short loop.
constexpr size_t fewestSavings = 3;
/// LLVM unrolls a shorter loop whole.
constexpr uint64_t fewestRounds = 16;

/// Whether the loop's flag, once it has that value, has it in all later rounds.
bool keepsValue(const Loop &loop, const PHINode &flag, bool value) {
  SmallPtrSet<const Value *, 8> seen = {&flag};
  SmallVector<const Value *> pending = {flag.getIncomingValueForBlock(loop.getLoopLatch())};
  while (!pending.empty()) {
    const Value *next = pending.pop_back_val();
    if (next == ConstantInt::getBool(flag.getContext(), value) || !seen.insert(next).second)
      continue;
    const auto *choice = dyn_cast<PHINode>(next);
    if (!choice || !loop.contains(choice) || choice->getParent() == loop.getHeader())
      return false;
    append_range(pending, choice->incoming_values());
  }
  return true;
}

size_t sizeOf(const Loop &loop) {
  size_t size = 0;
  for (const BasicBlock *block : loop.blocks())
    size += block->size();
  return size;
}

bool isCall(const Instruction &instruction) {
  return isa<CallInst>(instruction) && !isa<IntrinsicInst>(instruction);
}

class CheckHoister {
public:
  CheckHoister(Loop &loop, FunctionAnalysisManager &analyses, Function &function)
      : loop(loop), loops(analyses.getResult<LoopAnalysis>(function)),
        dominators(analyses.getResult<DominatorTreeAnalysis>(function)),
        evolution(analyses.getResult<ScalarEvolutionAnalysis>(function)),
        aliases(analyses.getResult<AAManager>(function)),
        lastRound(evolution.getExitCount(&loop, loop.getLoopLatch())) {
    for (auto *node = dominators[loop.getLoopLatch()]; loop.contains(node->getBlock());
         node = node->getIDom())
      spine.insert(spine.begin(), node->getBlock());
  }

  [[nodiscard]] bool isWorthACopy() const {
    if (const auto *known = dyn_cast<SCEVConstant>(lastRound);
        known && known->getAPInt().ult(fewestRounds))
      return false;
    const auto divides = [](const SCEV *part) {
      const auto *quotient = dyn_cast<SCEVUDivExpr>(part);
      return quotient && !isa<SCEVConstant>(quotient->getRHS());
    };
    if (isa<SCEVCouldNotCompute>(lastRound) || SCEVExprContains(lastRound, divides))
      return false;
    for (BasicBlock *block : loop.blocks())
      for (const Instruction &instruction : *block)
        if (isCall(instruction) && (is_contained(spine, block) ||
                                    cast<CallInst>(instruction).getCallingConv() != CallingConv::C))
          return false;
    size_t savings = 0;
    size_t ranges = 0;
    // A search is mostly short too.
    const auto endsSearch = [&](BasicBlock *block) {
      return loop.isLoopExiting(block) && !loop.isLoopLatch(block) && checksOf(*block).empty();
    };
    bool mayVectorize = none_of(loop.blocks(), endsSearch);
    for (BasicBlock *block : spine) {
      savings += count_if(*block, [&](const Instruction &load) { return isHeld(load); });
      for (const Check check : checksOf(*block)) {
        if (const std::optional<Range> range = rangeOf(check)) {
          ++ranges;
          const SCEV *step = range->position->getStepRecurrence(evolution);
          mayVectorize &= step->isOne() || step->isAllOnesValue();
        }
      }
    }
    for (BasicBlock *block : loop.blocks())
      if (isChosenByData(block))
        ranges += count_if(checksOf(*block), [&](Check check) { return rangeOf(check); });
    return ranges > 0 && (mayVectorize || savings + ranges >= fewestSavings);
  }

  /// Whether a slow path waits for a moving position, as that of a list that outgrows its room
  /// does. It is then taken too often to be worth leaving the loop for.
  [[nodiscard]] bool expectsSlowPath() const {
    return any_of(loop.blocks(), [&](BasicBlock *block) {
      return !loop.isLoopExiting(block) &&
             any_of(checksOf(*block), [&](Check check) { return rangeOf(check).has_value(); });
    });
  }

  /// A guard that fails leads to `round`.
  void addGuards(const SpareRound &round) {
    checkedRound = round.start;
    // Whether the first round is sure to get this far, so that a load here is safe before it.
    bool isSure = true;
    for (BasicBlock *block : spine) {
      isSure &= none_of(loop.blocks(), [&](BasicBlock *earlier) {
        return !is_contained(spine, earlier) && loop.isLoopExiting(earlier) &&
               !dominators.dominates(block, earlier);
      });
      for (Instruction &instruction : make_early_inc_range(*block)) {
        isSure &= !isCall(instruction);
        if (isSure && (isHeld(instruction) || isNeverOverwritten(instruction)) &&
            hoist(instruction.getOperand(0)))
          hoistLoad(instruction);
      }
      const SmallVector<Check, 2> checks = checksOf(*block);
      const auto foreseen = count_if(checks, [&](Check check) {
        return foreseeFlag(check) || foreseeInvariant(check) || foreseeRange(check);
      });
      isSure &= !loop.isLoopExiting(block) || (foreseen > 0 && foreseen == std::ssize(checks));
    }
    for (BasicBlock *block : loop.blocks())
      for (const Check check : checksOf(*block))
        if (const bool mayFail = loop.isLoopExiting(block) && !round.isEnteredFrom(block);
            !foreseeFlag(check) && (mayFail || !foreseeInvariant(check)) && isChosenByData(block))
          foreseeRange(check);
  }

private:
  [[nodiscard]] bool isHeld(const Instruction &load) const {
    return isa<LoadInst>(load) && load.getMetadata(heldInLoop) == loop.getLoopID();
  }

  /// For a load whose address is the same in every round.
  [[nodiscard]] bool isNeverOverwritten(const Instruction &instruction) const {
    const auto *load = dyn_cast<LoadInst>(&instruction);
    if (!load || !load->isSimple())
      return false;
    const auto overwrites = [&](const Instruction &other) {
      return other.mayWriteToMemory() &&
             isModSet(aliases.getModRefInfo(&other, MemoryLocation::get(load)));
    };
    return none_of(loop.blocks(), [&](BasicBlock *block) { return any_of(*block, overwrites); });
  }

  /// Whether only some rounds reach the block, and which do depends on what they load. A test of
  /// the position might be there to keep it in range, and a guard would then fail in every round.
  [[nodiscard]] bool isChosenByData(BasicBlock *block) const {
    const auto isData = [&](Value *value) {
      const auto isComputed = [&](const SCEV *part) {
        return isa<SCEVUnknown>(part) && !evolution.isLoopInvariant(part, &loop);
      };
      return !evolution.isSCEVable(value->getType()) ||
             SCEVExprContains(evolution.getSCEV(value), isComputed);
    };
    if (is_contained(spine, block))
      return false;
    do {
      block = dominators[block]->getIDom()->getBlock();
      const auto *branch = dyn_cast<BranchInst>(block->getTerminator());
      if (branch && (branch->isUnconditional() || !checksOf(*block).empty()))
        continue;
      const auto *test = branch ? dyn_cast<CmpInst>(branch->getCondition()) : nullptr;
      if (!test || none_of(test->operands(), isData))
        return false;
    } while (!is_contained(spine, block));
    return true;
  }

  struct Range {
    const SCEVAddRecExpr *position;
    Value *limit;
  };

  /// The check as `position < limit`, unsigned, for a position that moves by equal steps.
  [[nodiscard]] std::optional<Range> rangeOf(Check check) const {
    auto *test = dyn_cast<ICmpInst>(check.condition);
    if (!test || isa<SCEVCouldNotCompute>(lastRound) ||
        test->getOperand(0)->getType() != lastRound->getType())
      return std::nullopt;
    const auto predicate = check.outcome ? test->getPredicate() : test->getInversePredicate();
    const unsigned side = predicate == CmpInst::ICMP_UGT ? 1 : 0;
    const auto *position = dyn_cast<SCEVAddRecExpr>(evolution.getSCEV(test->getOperand(side)));
    if (!position || position->getLoop() != &loop || !position->isAffine())
      return std::nullopt;
    Value *limit = test->getOperand(1 - side);
    if (predicate == CmpInst::ICMP_ULT || predicate == CmpInst::ICMP_UGT)
      return Range{position, limit};
    if (auto *highest = dyn_cast<ConstantInt>(limit); highest && predicate == CmpInst::ICMP_ULE)
      return Range{position, ConstantInt::get(highest->getContext(), highest->getValue() + 1)};
    return std::nullopt;
  }

  [[nodiscard]] Instruction *beforeLoop() const { return loop.getLoopPreheader()->getTerminator(); }

  /// Lets the loop run only if `condition` is `outcome`, and then takes the check as passed.
  void guard(Value *condition, bool outcome, Check check) {
    IRBuilder<> b(beforeLoop());
    // It may rest on arithmetic that the loop would never have reached.
    Value *frozen = b.CreateFreeze(condition);
    Value *passes = outcome ? frozen : b.CreateNot(frozen);
    BasicBlock *block = loop.getLoopPreheader();
    auto *branch = BranchInst::Create(
        SplitBlock(block, block->getTerminator(), &dominators, &loops), checkedRound, passes);
    branch->setMetadata(LLVMContext::MD_prof,
                        MDBuilder(block->getContext()).createLikelyBranchWeights());
    ReplaceInstWithInst(block->getTerminator(), branch);
    dominators.insertEdge(block, checkedRound);
    check.condition->replaceUsesWithIf(b.getInt1(check.outcome), [&](const Use &use) {
      return loop.contains(cast<Instruction>(use.getUser()));
    });
  }

  bool hoist(Value *value) {
    bool hasChanged = false;
    return loop.makeLoopInvariant(value, hasChanged, nullptr, nullptr, &evolution);
  }

  void hoistLoad(Instruction &load) {
    load.moveBefore(beforeLoop());
    evolution.forgetValue(&load);
    evolution.forgetBlockAndLoopDispositions(&load);
  }

  bool foreseeInvariant(Check check) {
    if (isa<Constant>(check.condition))
      return check.condition == ConstantInt::getBool(check.condition->getContext(), check.outcome);
    if (!hoist(check.condition))
      return false;
    guard(check.condition, check.outcome, check);
    return true;
  }

  bool foreseeFlag(Check check) {
    auto *flag = dyn_cast<PHINode>(check.condition);
    if (!flag || flag->getParent() != loop.getHeader() || !keepsValue(loop, *flag, check.outcome))
      return false;
    guard(flag->getIncomingValueForBlock(loop.getLoopPreheader()), check.outcome, check);
    return true;
  }

  /// The first and the last position are in range, and the way between them does not wrap round.
  bool foreseeRange(Check check) {
    const std::optional<Range> range = rangeOf(check);
    if (!range || !hoist(range->limit))
      return false;
    SCEVExpander expander(evolution, loop.getHeader()->getDataLayout(), "");
    const std::array parts = {range->position->getStart(),
                              range->position->getStepRecurrence(evolution), lastRound};
    if (!all_of(parts, [&](auto *part) { return expander.isSafeToExpandAt(part, beforeLoop()); }))
      return false;
    const auto expand = [&](const SCEV *part) {
      return expander.expandCodeFor(part, part->getType(), beforeLoop());
    };
    Value *first = expand(parts[0]);
    Value *step = expand(parts[1]);
    Value *steps = expand(parts[2]);
    IRBuilder<> b(beforeLoop());
    Value *way = b.CreateBinaryIntrinsic(Intrinsic::smul_with_overflow, steps, step);
    Value *last = b.CreateAdd(first, b.CreateExtractValue(way, 0));
    guard(b.CreateAnd({b.CreateIsNotNeg(b.CreateOr(steps, range->limit)),
                       b.CreateNot(b.CreateExtractValue(way, 1)),
                       b.CreateICmpULT(first, range->limit), b.CreateICmpULT(last, range->limit)}),
          true, check);
    return true;
  }

  Loop &loop;
  LoopInfo &loops;
  DominatorTree &dominators;
  ScalarEvolution &evolution;
  AAResults &aliases;
  /// Counted from zero, if the loop runs to its own end.
  const SCEV *lastRound;
  /// The blocks that every whole round passes through, in order.
  SmallVector<BasicBlock *> spine;
  BasicBlock *checkedRound = nullptr;
};

/// Removes the blocks that nothing reaches, and the phis that only those gave another value.
void removeDeadJoins(Function &function) {
  EliminateUnreachableBlocks(function);
  const DominatorTree dominators(function);
  const SimplifyQuery query(function.getDataLayout(), nullptr, &dominators);
  for (bool hasChanged = true; std::exchange(hasChanged, false);) {
    for (BasicBlock &block : function) {
      for (PHINode &phi : make_early_inc_range(block.phis())) {
        if (Value *same = simplifyInstruction(&phi, query)) {
          phi.replaceAllUsesWith(same);
          phi.eraseFromParent();
          hasChanged = true;
        }
      }
    }
  }
}

} // namespace

PreservedAnalyses HoistChecksPass::run(Function &function, FunctionAnalysisManager &analyses) {
  const auto &dominators = analyses.getResult<DominatorTreeAnalysis>(function);
  SmallVector<std::pair<Loop *, SlowPaths>> chosen;
  size_t growth = 0;
  for (Loop *loop : analyses.getResult<LoopAnalysis>(function).getLoopsInPreorder()) {
    const size_t size = loop->isInnermost() ? sizeOf(*loop) : SIZE_MAX;
    if (size > largestLoop || growth + size > largestGrowth || !loop->isLoopSimplifyForm() ||
        !loop->getLoopID() || !loop->isLCSSAForm(dominators))
      continue;
    if (const CheckHoister hoister(*loop, analyses, function); hoister.isWorthACopy()) {
      growth += size;
      chosen.emplace_back(loop, hoister.expectsSlowPath() ? SlowPaths::Stay : SlowPaths::Move);
    }
  }
  if (chosen.empty())
    return PreservedAnalyses::all();
  std::vector<SpareRound> rounds;
  rounds.reserve(chosen.size());
  for (const auto [loop, slowPaths] : chosen)
    rounds.emplace_back(*loop, slowPaths);
  copiedLoops += rounds.size();
  removeDeadJoins(function);
  analyses.invalidate(function, PreservedAnalyses::none());
  for (const SpareRound &round : rounds)
    if (Loop *loop = analyses.getResult<LoopAnalysis>(function).getLoopFor(round.header);
        loop && loop->getHeader() == round.header)
      CheckHoister(*loop, analyses, function).addGuards(round);
  return PreservedAnalyses::none();
}

} // namespace stacc::codegen
