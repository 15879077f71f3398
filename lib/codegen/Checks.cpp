#include "lib/codegen/Checks.h"

#include <llvm/IR/PatternMatch.h>
#include <llvm/IR/ProfDataUtils.h>

namespace stacc::codegen {

using namespace llvm;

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

} // namespace stacc::codegen
