// A loop with a check in it cannot be vectorised, and LLVM moves no load across one. So an
// innermost loop gets guards, which find out beforehand whether its checks will pass in all
// remaining rounds. If so it runs without them. If not, an unchanged copy of its body runs one
// round, and the guards are tried again. So any error comes just when it would have.
//
// Three kinds of check can be foreseen: that a position which moves by equal steps is in range, a
// test that no round changes, and a flag that no round clears.
#include "lib/codegen/HoistChecks.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolutionExpressions.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/PatternMatch.h>
#include <llvm/IR/ProfDataUtils.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Cloning.h>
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

/// A condition, and what it nearly always is.
struct Check {
  Value *condition;
  bool outcome;
};

/// Those that must all pass for the block to take its likely way out.
SmallVector<Check, 2> checksOf(BasicBlock &block) {
  using namespace PatternMatch;
  constexpr uint64_t sureOdds = 1000;
  const auto *branch = dyn_cast<BranchInst>(block.getTerminator());
  uint64_t ifTrue = 0;
  uint64_t ifFalse = 0;
  if (!branch || !branch->isConditional() || !extractBranchWeights(*branch, ifTrue, ifFalse) ||
      std::max(ifTrue, ifFalse) < sureOdds * std::min(ifTrue, ifFalse))
    return {};
  const bool outcome = ifTrue > ifFalse;
  SmallVector<Check, 2> checks;
  for (SmallVector<Value *> pending = {branch->getCondition()}; !pending.empty();) {
    Value *condition = pending.pop_back_val();
    Value *first = nullptr;
    Value *second = nullptr;
    if (outcome ? match(condition, m_LogicalAnd(m_Value(first), m_Value(second)))
                : match(condition, m_LogicalOr(m_Value(first), m_Value(second))))
      pending.append({second, first});
    else
      checks.push_back({condition, outcome});
  }
  return checks;
}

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

/// Puts a block before the loop that leads either into it, or through a copy of one round and back.
/// Gives the start of that copy.
BasicBlock *copyRound(Loop &loop) {
  BasicBlock *before = loop.getLoopPreheader();
  BasicBlock *header = loop.getHeader();
  BasicBlock *latch = loop.getLoopLatch();
  Function &function = *header->getParent();
  LLVMContext &context = function.getContext();
  BasicBlock *retry = SplitBlock(before, before->getTerminator());
  BasicBlock *entry = SplitBlock(retry, retry->getTerminator());

  ValueToValueMapTy copies;
  SmallVector<BasicBlock *> round = {BasicBlock::Create(context, "", &function)};
  copies[entry] = round[0];
  BranchInst::Create(header, round[0]);
  for (BasicBlock *block : loop.blocks())
    copies[block] = round.emplace_back(CloneBasicBlock(block, copies, "", &function));
  remapInstructionsInBlocks(round, copies);
  const auto copyOf = [&](Value *value) { return copies.count(value) ? &*copies[value] : value; };
  auto *copiedLatch = cast<BasicBlock>(copyOf(latch));

  for (PHINode &carried : header->phis()) {
    auto *next = PHINode::Create(carried.getType(), 2, "", retry->begin());
    next->addIncoming(carried.getIncomingValueForBlock(entry), before);
    next->addIncoming(copyOf(carried.getIncomingValueForBlock(latch)), copiedLatch);
    carried.setIncomingValueForBlock(entry, next);
    auto *copy = cast<PHINode>(copyOf(&carried));
    copy->setIncomingValueForBlock(round[0], next);
    copy->removeIncomingValue(copiedLatch);
  }
  SmallVector<BasicBlock *> exits;
  loop.getUniqueExitBlocks(exits);
  for (BasicBlock *exit : exits)
    for (PHINode &result : exit->phis())
      for (unsigned i = result.getNumIncomingValues(); i-- > 0;)
        result.addIncoming(copyOf(result.getIncomingValue(i)),
                           cast<BasicBlock>(copyOf(result.getIncomingBlock(i))));

  Instruction *repeat = copiedLatch->getTerminator();
  repeat->replaceSuccessorWith(cast<BasicBlock>(copyOf(header)), retry);
  MDNode *staysWhole =
      MDNode::get(context, MDString::get(context, "llvm.loop.unswitch.nontrivial.disable"));
  repeat->setMetadata(LLVMContext::MD_loop,
                      makePostTransformationMetadata(context, nullptr, {}, {staysWhole}));
  ReplaceInstWithInst(retry->getTerminator(),
                      BranchInst::Create(entry, round[0], ConstantInt::getTrue(context)));
  return round[0];
}

class CheckHoister {
public:
  CheckHoister(Loop &loop, FunctionAnalysisManager &analyses, Function &function)
      : loop(loop), loops(analyses.getResult<LoopAnalysis>(function)),
        dominators(analyses.getResult<DominatorTreeAnalysis>(function)),
        evolution(analyses.getResult<ScalarEvolutionAnalysis>(function)),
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

  /// A guard that fails leads to `round`, from `copyRound`.
  void addGuards(BasicBlock *round) {
    checkedRound = round;
    // Whether the first round is sure to get this far, so that a load here is safe before it.
    bool isSure = true;
    for (BasicBlock *block : spine) {
      isSure &= none_of(loop.blocks(), [&](BasicBlock *earlier) {
        return !is_contained(spine, earlier) && loop.isLoopExiting(earlier) &&
               !dominators.dominates(block, earlier);
      });
      for (Instruction &instruction : make_early_inc_range(*block)) {
        isSure &= !isCall(instruction);
        if (isSure && isHeld(instruction) && hoist(instruction.getOperand(0)))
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
        if (!foreseeFlag(check) && (loop.isLoopExiting(block) || !foreseeInvariant(check)) &&
            isChosenByData(block))
          foreseeRange(check);
  }

private:
  [[nodiscard]] bool isHeld(const Instruction &load) const {
    return isa<LoadInst>(load) && load.getMetadata(heldInLoop) == loop.getLoopID();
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
  /// Counted from zero, if the loop runs to its own end.
  const SCEV *lastRound;
  /// The blocks that every whole round passes through, in order.
  SmallVector<BasicBlock *> spine;
  BasicBlock *checkedRound = nullptr;
};

} // namespace

PreservedAnalyses HoistChecksPass::run(Function &function, FunctionAnalysisManager &analyses) {
  const auto &dominators = analyses.getResult<DominatorTreeAnalysis>(function);
  SmallVector<Loop *> chosen;
  size_t growth = 0;
  for (Loop *loop : analyses.getResult<LoopAnalysis>(function).getLoopsInPreorder()) {
    const size_t size = loop->isInnermost() ? sizeOf(*loop) : SIZE_MAX;
    if (size <= largestLoop && growth + size <= largestGrowth && loop->isLoopSimplifyForm() &&
        loop->getLoopID() && loop->isLCSSAForm(dominators) &&
        CheckHoister(*loop, analyses, function).isWorthACopy()) {
      growth += size;
      chosen.push_back(loop);
    }
  }
  if (chosen.empty())
    return PreservedAnalyses::all();
  SmallVector<std::pair<BasicBlock *, BasicBlock *>> copies;
  for (Loop *loop : chosen)
    copies.emplace_back(loop->getHeader(), copyRound(*loop));
  analyses.invalidate(function, PreservedAnalyses::none());
  for (const auto [header, round] : copies)
    CheckHoister(*analyses.getResult<LoopAnalysis>(function).getLoopFor(header), analyses, function)
        .addGuards(round);
  copiedLoops += copies.size();
  return PreservedAnalyses::none();
}

} // namespace stacc::codegen
