// Integers have 64 bits, so code that works on 32 spells a rotation as two shifts and a mask. That
// is the processor's rotation only if the value has no higher bits. LLVM seldom knows, since the
// value comes from a list or round a loop, so the code tests it, and keeps the shifts for the rest.
#include "lib/codegen/Rotations.h"

#include "lib/ir/Ir.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/DemandedBits.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/PatternMatch.h>
#include <llvm/IR/ValueHandle.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

namespace stacc::codegen {
namespace {

using namespace llvm;
using namespace llvm::PatternMatch;

constexpr uint64_t width = 32;

struct Rotation {
  /// What combines the two shifts.
  Instruction *whole = nullptr;
  Instruction *leftShift = nullptr;
  /// Whether the left shift's high bits are cleared before that.
  bool isMasked = false;

  // Not kept, since they may be rotations themselves, which get replaced.
  [[nodiscard]] Value *rotated() const { return leftShift->getOperand(0); }
  [[nodiscard]] Value *leftCount() const { return leftShift->getOperand(1); }
};

template <typename Pattern>
auto perhapsMasked(const Pattern &pattern) {
  return m_CombineOr(pattern, m_c_And(pattern, m_SpecificInt(UINT32_MAX)));
}

/// The builder has checked that neither count is negative.
bool addUpToWidth(Value *left, Value *right) {
  const APInt *count = nullptr;
  if (match(left, m_APInt(count)))
    return count->ult(width) && match(right, m_SpecificInt(width - count->getZExtValue()));
  return match(left, m_Sub(m_SpecificInt(width), m_Specific(right))) ||
         match(right, m_Sub(m_SpecificInt(width), m_Specific(left)));
}

std::optional<Rotation> asRotation(Instruction &whole) {
  // The halves have no bit in common, so `xor` and `+` combine them as `or` does.
  if (!is_contained({Instruction::Or, Instruction::Xor, Instruction::Add}, whole.getOpcode()))
    return std::nullopt;
  Value *rotated = nullptr;
  Value *left = nullptr;
  Value *rightCount = nullptr;
  Instruction *leftShift = nullptr;
  const auto toLeft = m_CombineAnd(m_Shl(m_Value(rotated), m_Value()), m_Instruction(leftShift));
  const auto toRight = m_Shr(m_Deferred(rotated), m_Value(rightCount));
  if (!match(&whole, m_c_BinOp(m_CombineAnd(perhapsMasked(toLeft), m_Value(left)),
                               perhapsMasked(toRight))) ||
      !addUpToWidth(leftShift->getOperand(1), rightCount))
    return std::nullopt;
  return Rotation{&whole, leftShift, left != leftShift};
}

/// Computes a part of the rotation again, as it was written.
Value *repeat(IRBuilder<> &b, Value *part) {
  Instruction *copy = cast<Instruction>(part)->clone();
  for (Use &operand : copy->operands())
    if (!copy->isShift() && !isa<Constant>(operand))
      operand = repeat(b, operand);
  return b.Insert(copy);
}

/// A value that is narrow only if `rotated` is. Where each round of a loop masks what it passes on,
/// that is the value that the loop starts with, whose test LLVM can move out.
Value *witnessOf(Value *rotated, const DominatorTree &dominators) {
  auto *carried = dyn_cast<PHINode>(rotated);
  if (!carried || carried->getNumIncomingValues() != 2)
    return rotated;
  Value *first = carried->getIncomingValue(0);
  const bool staysNarrow =
      match(carried->getIncomingValue(1), m_c_And(m_Value(), m_SpecificInt(UINT32_MAX)));
  const auto *maker = dyn_cast<Instruction>(first);
  const bool isAtHand =
      !maker || dominators.properlyDominates(maker->getParent(), carried->getParent());
  return staysNarrow && isAtHand ? first : rotated;
}

/// Rotations of one value, whose counts are at hand at the first of them.
struct Group {
  SmallVector<Rotation, 3> rotations;
  WeakTrackingVH witness;
};

void rotateIfNarrow(const Group &group) {
  const ArrayRef<Rotation> rotations = group.rotations;
  Instruction *first = rotations[0].whole;
  Value *rotated = rotations[0].rotated();
  IRBuilder<> b(first);
  Instruction *ifNarrow = nullptr;
  Instruction *ifWide = nullptr;
  SplitBlockAndInsertIfThenElse(b.CreateICmpULE(group.witness, b.getInt64(UINT32_MAX)), first,
                                &ifNarrow, &ifWide,
                                MDBuilder(b.getContext()).createLikelyBranchWeights());
  BasicBlock *join = first->getParent();
  for (const Rotation &rotation : rotations) {
    b.SetInsertPoint(join->begin());
    PHINode *result = b.CreatePHI(b.getInt64Ty(), 2);
    b.SetInsertPoint(ifNarrow);
    Value *narrow = b.CreateTrunc(rotated, b.getInt32Ty());
    Value *count = b.CreateTrunc(rotation.leftCount(), b.getInt32Ty());
    narrow = b.CreateIntrinsic(Intrinsic::fshl, b.getInt32Ty(), {narrow, narrow, count});
    result->addIncoming(b.CreateZExt(narrow, b.getInt64Ty()), ifNarrow->getParent());
    b.SetInsertPoint(ifWide);
    result->addIncoming(repeat(b, rotation.whole), ifWide->getParent());
    rotation.whole->replaceAllUsesWith(result);
  }
}

} // namespace

void findRotations(llvm::Function &function, const ir::Module &source) {
  SmallVector<Rotation> found;
  for (Instruction &instruction : instructions(function))
    if (const std::optional<Rotation> rotation = asRotation(instruction))
      found.push_back(*rotation);
  if (found.empty())
    return;
  AssumptionCache assumptions(function);
  DominatorTree dominators(function);
  DemandedBits demands(function, assumptions, dominators);
  // Rotations of one value by constants share a test, within a block.
  MapVector<std::pair<Value *, Value *>, Group> groups;
  for (const Rotation &rotation : found) {
    Value *scope = rotation.whole;
    if (isa<Constant>(rotation.leftCount()))
      scope = rotation.whole->getParent();
    if ((!rotation.isMasked && !demands.getDemandedBits(rotation.whole).isIntN(width)) ||
        !source.fires(ir::Optimization::Rotations))
      continue;
    Group &group = groups[{rotation.rotated(), scope}];
    group.rotations.push_back(rotation);
    group.witness = witnessOf(rotation.rotated(), dominators);
  }
  for (const auto &[key, group] : groups)
    rotateIfNarrow(group);
}

} // namespace stacc::codegen
