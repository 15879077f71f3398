// Passes that look only at who calls whom.
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

/// Whether it would give the same whenever it ran, if the functions that it calls did.
bool isLocallyPure(const Function &function) {
  const auto isCounted = [&](ValueId value) { return function[value].isCounted(); };
  bool isPure = !function.isTopLevel && !function.isEntry &&
                std::ranges::none_of(function.parameters(), isCounted);
  function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &block) {
    if (function.isDoomed(block)) {
      isPure &= instruction.site != inheritedSite;
      return;
    }
    switch (instruction.op) {
    case Op::Parameter:
    case Op::Narrow:
    case Op::Result:
    case Op::Jump:
    case Op::Branch:
    case Op::Unreachable:
      break;
    case Op::Return:
      isPure &= std::ranges::none_of(instruction.operands, isCounted);
      break;
    case Op::Call:
    case Op::TailCall:
    case Op::CheckCallDepth:
      isPure &= instruction.site != inheritedSite;
      break;
    case Op::CallRuntime:
      isPure &= instruction.isArithmeticCall();
      break;
    case Op::LoadName:
      isPure &= !instruction.type->mayBe(kind::unbound);
      break;
    default:
      isPure &= hasTrait(instruction.op, Repeatable);
    }
  });
  return isPure;
}

} // namespace

void removeUnusedFunctions(Module &module) {
  std::vector<bool> isUsed(module.functions.size());
  std::vector<FunctionId> pending = {Module::mainFunction};
  for (const auto *entries : {&module.blockEntries, &module.identEntries})
    for (const auto &[key, entry] : *entries)
      pending.push_back(entry);
  while (!pending.empty()) {
    const FunctionId id = pending.back();
    pending.pop_back();
    if (isUsed[id])
      continue;
    isUsed[id] = true;
    module.functions[id].forEachCallee(
        [&](FunctionId callee, double) { pending.push_back(callee); });
  }

  std::vector<FunctionId> newIds(isUsed.size(), none);
  std::vector<Function> kept;
  for (FunctionId id = {}; id < isUsed.size(); ++id) {
    if (!isUsed[id])
      continue;
    newIds[id] = static_cast<FunctionId>(kept.size());
    module.fired.add(module.functions[id].fired);
    kept.push_back(std::move(module.functions[id]));
  }
  module.functions = std::move(kept);
  for (Function &function : module.functions)
    for (Instruction &instruction : function.values)
      if (instruction.callsFunction())
        instruction.imm = newIds[instruction.target()];
  for (auto *entries : {&module.blockEntries, &module.identEntries})
    for (auto &[key, entry] : *entries)
      entry = newIds[entry];
}

void linkCallers(Module &module) {
  constexpr SiteId several = inheritedSite;
  std::vector<SiteId> callers(module.functions.size(), noSite);
  for (FunctionId id = {}; id < callers.size(); ++id) {
    module.functions[id].forEachInstruction([&](const Instruction &call, const BasicBlock &) {
      if (!call.callsFunction())
        return;
      // A caller comes before its callee unless it recurses, so no chain of sites is a cycle.
      SiteId &caller = callers[call.target()];
      caller =
          id < call.target() && (caller == noSite || caller == call.site) ? call.site : several;
    });
  }
  for (FunctionId id = {}; id < callers.size(); ++id)
    if (const SiteId root = module.functions[id].callerSite;
        root != noSite && callers[id] != several)
      module.sites[root].caller = callers[id];
}

void findPureFunctions(Module &module) {
  if (!module.switches.allows(Optimization::PureCalls))
    return;
  std::vector<std::vector<FunctionId>> callers(module.functions.size());
  std::vector<FunctionId> impure;
  for (FunctionId id = {}; id < callers.size(); ++id) {
    Function &function = module.functions[id];
    function.forEachCallee([&](FunctionId callee, double) { callers[callee].push_back(id); });
    function.isPure = isLocallyPure(function);
    if (!function.isPure)
      impure.push_back(id);
  }
  while (!impure.empty()) {
    const FunctionId id = impure.back();
    impure.pop_back();
    for (const FunctionId caller : callers[id])
      if (std::exchange(module.functions[caller].isPure, false))
        impure.push_back(caller);
  }
}

} // namespace stacc::ir
