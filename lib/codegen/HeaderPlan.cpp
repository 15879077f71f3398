#include "lib/codegen/HeaderPlan.h"

#include "lib/ir/analysis/Buffers.h"
#include "lib/ir/analysis/LiveRange.h"

#include <algorithm>
#include <utility>

namespace stacc::codegen {

using namespace ir;

namespace {

/// Whether the value is made in a loop that has ended by the time that `user` runs.
bool isFromEndedLoop(const Cfg &cfg, ValueId value, BasicBlockId user) {
  const BasicBlockId home = cfg.placeOf(value).block;
  return home != none && !cfg.isInLoop(user, cfg.loopOf(home));
}

/// A second holder does no harm if it comes after the value's loop, and no update does.
void findShared(const Module &module, const Cfg &cfg, std::vector<bool> &isNeverShared) {
  const Function &function = cfg.function;
  std::set<ValueId> sharedLater;
  std::set<ValueId> updatedLater;
  function.forEachInstruction([&](const Instruction &user, const BasicBlock &block) {
    const auto here = static_cast<BasicBlockId>(&block - function.basicBlocks.data());
    const bool isCall = user.op == Op::Call || user.op == Op::CallRuntime;
    for (size_t i = 0; i < user.operands.size() && !function.isDoomed(block); ++i) {
      if (!function[user.operands[i]].isCounted())
        continue;
      const ValueId value = function.original(user.operands[i]);
      const bool isLater = isFromEndedLoop(cfg, value, here);
      if (isLater && (user.op == Op::Jump || user.updates(i)))
        updatedLater.insert(value);
      // A callee may keep what it borrows, as a dict does a new key.
      const bool mayKeep = (isCall || user.mayInsert()) && !module.consumes(user, i);
      if (user.op != Op::Retain && !mayKeep)
        continue;
      if (isLater)
        sharedLater.insert(value);
      else
        isNeverShared[value] = false;
    }
  });
  for (const ValueId value : sharedLater)
    if (updatedLater.contains(value))
      isNeverShared[value] = false;
}

bool givesItemBack(const Function &function, const Instruction &store) {
  ValueId item = store.operands[2];
  while (earlierFormOf(function[item]) != none)
    item = earlierFormOf(function[item]);
  return function[item].op == Op::Vacate && !store.mayInsert() &&
         std::ranges::equal(function[item].operands, std::span(store.operands).first(2));
}

void findHiddenGaps(const Module &module, const Function &function, HeaderPlan &plan) {
  std::vector<bool> &hidesGap = plan.hidesGap;
  function.forEachInstruction([&](const Instruction &user, const BasicBlock &) {
    if (user.op == Op::Vacate && function[user.operands[0]].type->tag())
      hidesGap[user.operands[0]] = true;
  });
  std::vector<ValueId> refills;
  function.forEachInstruction([&](const Instruction &user, const BasicBlock &block) {
    if (user.fillsGap() && !block.isFailure && givesItemBack(function, user) &&
        module.switches.allows(Optimization::SpareStores)) {
      refills.push_back(static_cast<ValueId>(&user - function.values.data()));
      return;
    }
    // The runtime stores an item of another tag in a list.
    const bool fillsInline =
        user.fillsGap() && !block.isFailure &&
        (!user.type->is(kind::list) ||
         (user.replaced->tag() && user.replaced->tag() == function[user.operands[2]].type->tag()));
    if (user.op != Op::Vacate && !fillsInline)
      for (const ValueId operand : user.operands)
        hidesGap[operand] = false;
  });
  for (const ValueId store : refills)
    plan.refills[store] =
        hidesGap[function[store].operands[0]] && module.fires(Optimization::SpareStores);
}

/// Until a new list is full, only its own users can see it. LLVM would move the store of the length
/// out of the loop only if no round could fail.
void findLateLengths(const Module &module, const Cfg &cfg, HeaderPlan &plan) {
  const Function &function = cfg.function;
  std::vector<std::vector<Place>> uses;
  for (ValueId id = {}; id < function.values.size(); ++id) {
    if (function[id].op != Op::NewList || cfg.placeOf(id).block == none)
      continue;
    if (uses.empty())
      uses = usesOfReferences(function);
    const std::optional<Buffer> buffer = findBuffer(cfg, uses, id);
    const auto hasHeader = [&](ValueId state) { return isArray(function[state].type); };
    if (!buffer || !std::ranges::all_of(buffer->states, hasHeader) ||
        !module.fires(Optimization::LateLengths))
      continue;
    for (const ValueId state : buffer->states)
      plan.hasLateLength[state] = plan.needsHeader[state] = true;
    for (const ValueId user : buffer->users)
      plan.needsStoredLengths[user] = true;
  }
}

void findHeldReads(const Cfg &cfg, std::vector<BasicBlockId> &heldInLoop) {
  const Function &function = cfg.function;
  for (BasicBlockId block = {}; block < function.basicBlocks.size(); ++block) {
    const BasicBlockId loop = cfg.loopOf(block);
    for (const ValueId id : function.basicBlocks[block].body) {
      const Op op = function[id].op;
      if (loop == none ||
          (op != Op::ItemAt && op != Op::Narrow && op != Op::Length && op != Op::RecordType))
        continue;
      const ValueId source = function[id].operands[0];
      const BasicBlockId home = cfg.placeOf(source).block;
      // The loop may be moving items out of what is unshared.
      const bool isOutside = function[function.original(source)].op != Op::Unshare &&
                             (home == none || !cfg.isInLoop(home, loop));
      if (isOutside || heldInLoop[source] == loop)
        heldInLoop[id] = loop;
    }
  }
}

/// By header. Such a loop has no register to spare.
std::vector<bool> findLoopsWithCalls(const Cfg &cfg) {
  const Function &function = cfg.function;
  std::vector<bool> makesCalls(function.basicBlocks.size());
  for (BasicBlockId block = {}; block < makesCalls.size(); ++block)
    for (const ValueId id : function.basicBlocks[block].body)
      if (cfg.loopOf(block) != none &&
          (function[id].callsFunction() || function[id].callsUnknown()))
        makesCalls[cfg.loopOf(block)] = true;
  return makesCalls;
}

} // namespace

ValueId earlierFormOf(const Instruction &update) {
  if (update.op == Op::Remake)
    return update.operands.back();
  const bool keepsObject =
      update.op == Op::Narrow || (update.op != Op::CallRuntime && update.updates(0));
  return keepsObject ? update.operands[0] : none;
}

HeaderPlan::HeaderPlan(const Module &module, const Function &function)
    : needsHeader(function.values.size()), isIndexed(needsHeader.size()),
      isNeverShared(needsHeader.size(), true), carriesUniqueness(needsHeader.size()),
      hidesGap(needsHeader.size()), hasLateLength(needsHeader.size()),
      needsStoredLengths(needsHeader.size()), refills(needsHeader.size()),
      heldInLoop(needsHeader.size(), none) {
  if (!function.isHot)
    return;
  const Cfg cfg(function);
  findShared(module, cfg, isNeverShared);
  findHiddenGaps(module, function, *this);
  findLateLengths(module, cfg, *this);
  findHeldReads(cfg, heldInLoop);
  const std::vector<bool> makesCalls = findLoopsWithCalls(cfg);
  std::vector<bool> isUpdated(needsHeader.size());
  function.forEachInstruction([&](const Instruction &user, const BasicBlock &block) {
    const Type operand = user.operands.empty() ? nullptr : function[user.operands[0]].type;
    if (block.isFailure || !operand || (!isArray(operand) && !operand->is(kind::string)))
      return;
    const bool cuts = user.op == Op::Slice && !operand->is(kind::bytes);
    const bool updates = user.op == Op::SetItem || user.op == Op::Unshare || user.op == Op::Append;
    const auto here = static_cast<BasicBlockId>(&block - function.basicBlocks.data());
    // That loop should not pay in each round for a length that is read once, after it.
    if (user.op == Op::Length && isFromEndedLoop(cfg, user.operands[0], here))
      return;
    if ((updates || cuts || user.op == Op::ItemAt || user.op == Op::Vacate ||
         user.op == Op::ListPush || user.op == Op::Length || user.op == Op::StringAt) &&
        module.fires(Optimization::CachedHeaders))
      needsHeader[user.operands[0]] = true;
    if (user.op == Op::StringAt || cuts)
      isIndexed[user.operands[0]] = true;
    if (updates)
      isUpdated[user.operands[0]] = true;
  });

  for (bool grew = true; std::exchange(grew, false);) {
    for (const BasicBlock &block : function.basicBlocks) {
      const Instruction &jump = function[block.body.back()];
      if (jump.op != Op::Jump)
        continue;
      for (size_t i = 0;
           const ValueId target : function.basicBlocks[block.successors[0]].parameters) {
        const ValueId argument = jump.operands[i++];
        if (!isArray(function[target].type))
          continue;
        const BasicBlockId loop = cfg.loopOf(block.successors[0]);
        carriesUniqueness[target] =
            isUpdated[target] && isNeverShared[target] && (loop == none || !makesCalls[loop]);
        const bool needs = needsHeader[target] && !needsHeader[argument];
        const bool updates = carriesUniqueness[target] && !isUpdated[argument];
        needsHeader[argument] = needsHeader[argument] || needs;
        isUpdated[argument] = isUpdated[argument] || updates;
        grew |= needs || updates;
      }
    }
  }
}

} // namespace stacc::codegen
