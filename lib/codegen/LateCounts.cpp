// A retain is put off for as long as nothing can tell: until a count may fall, or the object's own
// count is tested. Often a release of the same object comes first, as when an item is swapped or
// leaves a queue, and then neither happens. Meanwhile the object always has another holder, which
// is counted.
#include "lib/codegen/FunctionLowering.h"

namespace stacc::codegen {
namespace {

using namespace ir;

/// More would lengthen every slow path, and few cancel.
constexpr size_t mostUncounted = 2;

/// What the value was before all its updates.
ValueId firstFormOf(const Function &function, ValueId value) {
  while (earlierFormOf(function[value]) != none)
    value = earlierFormOf(function[value]);
  return value;
}

/// No object holds itself, so an item is never its own container.
bool mayBeSame(const Module &module, const Function &function, ValueId container, ValueId item) {
  const Instruction &read = function[function.original(item)];
  if (read.op == Op::ItemAt &&
      firstFormOf(function, read.operands[0]) == firstFormOf(function, container))
    return false;
  const Type a = function[container].type;
  const Type b = function[item].type;
  if ((a->kinds & b->kinds & kind::counted) != kind::heapRecord)
    return a->mayBe(b->kinds & kind::counted);
  const std::vector<ast::RecordId> records = module.recordsOf(a);
  return llvm::any_of(module.recordsOf(b),
                      [&](auto id) { return llvm::is_contained(records, id); });
}

/// Whether its inline code releases an item.
bool dropsItem(const Function &function, const Instruction &update) {
  if (update.op == Op::Slice)
    return function[update.operands[0]].type->item->isCounted();
  return update.op == Op::SetItem && !update.fillsGap() && update.replaced->isCounted();
}

} // namespace

void FunctionLowering::countNow() {
  for (const ValueId id : std::exchange(uncounted, {}))
    changeCount(valueOf(id), function[id].type, false);
}

bool FunctionLowering::putsOffCounts(const Instruction &next, const BasicBlock &block) {
  const auto isOperand = [&](ValueId id) {
    return function.original(id) == function.original(next.operands[0]);
  };
  heir = none;
  if (next.op == Op::Retain && inlinesCommonCases && uncounted.size() < mostUncounted &&
      function[next.operands[0]].op != Op::Dismantle &&
      module.source.switches.allows(Optimization::LateCounts)) {
    uncounted.push_back(next.operands[0]);
    return true;
  }
  if (uncounted.empty())
    return false;
  if (next.op == Op::Release && llvm::any_of(uncounted, isOperand) &&
      module.source.fires(Optimization::LateCounts)) {
    uncounted.erase(llvm::find_if(uncounted, isOperand));
    return true;
  }
  const bool onlyReports = function.isDoomed(block) &&
                           llvm::none_of(llvm::seq(next.operands.size()),
                                         [&](size_t i) { return module.source.consumes(next, i); });
  if (!onlyReports && !isBlindToCounts(next))
    countNow();
  return false;
}

/// May choose the `heir`.
bool FunctionLowering::isBlindToCounts(const Instruction &next) {
  if (next.op == Op::Retain || next.op == Op::Narrow || next.op == Op::Branch ||
      next.op == Op::Vacate || hasTrait(next.op, Repeatable))
    return true;
  const bool isOfList = !next.operands.empty() && function[next.operands[0]].type->is(kind::list);
  const bool isInline = next.op == Op::Slice ? isOfList
                                             : next.op == Op::Unshare || next.op == Op::Append ||
                                                   (next.op == Op::SetItem && !next.mayInsert());
  if (!isInline || !inlinesCommonCases || llvm::any_of(uncounted, [&](ValueId id) {
        return mayBeSame(module.source, function, next.operands[0], id);
      }))
    return false;
  if (!dropsItem(function, next))
    return true;
  // A guess, which the code confirms: the item that was read from there, or from the end.
  const auto *guess = llvm::find_if(uncounted, [&](ValueId id) {
    const Instruction &read = function[function.original(id)];
    if (read.op != Op::ItemAt || !function[id].type->is(kind::counted) ||
        function[read.operands[0]].type->item != function[next.operands[0]].type->item)
      return false;
    if (next.op == Op::SetItem)
      return read.operands[1] == next.operands[1];
    return function.knownInteger(next.operands[1]) == 0
               ? !function.knownInteger(read.operands[1])
               : function.knownInteger(read.operands[1]) == 0;
  });
  if (!isOfList || guess == uncounted.end() || !module.source.fires(Optimization::LateCounts))
    return false;
  heir = *guess;
  // A wrong guess would free something, which might be another's only counted holder.
  const bool isSure =
      next.op == Op::SetItem && function.original(function[function.original(heir)].operands[0]) ==
                                    function.original(next.operands[0]);
  if (!isSure) {
    uncounted.erase(guess);
    countNow();
    uncounted = {heir};
  }
  return true;
}

void FunctionLowering::releaseDropped(Value item, Type type) {
  if (heir == none)
    return changeCount(item, type, true);
  llvm::Value *isHeir = b.CreateAnd(b.CreateICmpEQ(item.tag, valueOf(heir).tag),
                                    b.CreateICmpEQ(item.bits, bitsOf(heir)));
  when(b.CreateNot(isHeir), Odds::Unlikely,
       [&] { withTrueCounts([&] { changeCount(item, type, true); }); });
}

void FunctionLowering::withTrueCounts(llvm::function_ref<void()> action) {
  const llvm::SmallVector<ValueId, 2> before = uncounted;
  countNow();
  action();
  uncounted = before;
  bool isHeirSeen = false;
  for (const ValueId id : before)
    if (id != heir || std::exchange(isHeirSeen, true))
      ifCounted(valueOf(id), function[id].type, [&] { addToCount(valueOf(id), -rt::countStep); });
}

} // namespace stacc::codegen
