// Every parameter starts as borrowed, and is owned once its function turns out to keep or update
// it, or once a tail call passes it something that would die with the caller's frame.
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

namespace stacc::ir {

void inferBorrowing(Module &module) {
  const auto count = static_cast<FunctionId>(module.functions.size());
  std::vector<std::vector<FunctionId>> callers(count);
  // Callees mostly come after their callers, so the last goes first.
  std::set<FunctionId, std::greater<>> pending;
  for (FunctionId id = {}; id < count; ++id) {
    Function &function = module.functions[id];
    function.forEachCallee([&](FunctionId callee, double) { callers[callee].push_back(id); });
    if (!function.isTopLevel && !function.isEntry &&
        module.switches.allows(Optimization::BorrowParameters))
      function.parameterUses.assign(function.parameters().size(), Use::Reads);
    pending.insert(id);
  }
  const auto raise = [&](FunctionId id, size_t parameter, Use use) {
    if (use <= module.functions[id].useOf(parameter))
      return;
    module.functions[id].parameterUses[parameter] = use;
    pending.insert(id);
    pending.insert(callers[id].begin(), callers[id].end());
  };
  while (!pending.empty()) {
    const FunctionId id = pending.extract(pending.begin()).value();
    const Function &function = module.functions[id];
    if (function.isTopLevel)
      continue;
    const std::vector<Use> uses = findUses(module, function);
    for (size_t i = 0; i < function.parameters().size(); ++i)
      raise(id, i, uses[function.parameters()[i]]);
    const std::vector<bool> isLasting = findLasting(function);
    for (const BasicBlock &block : function.basicBlocks)
      if (const Instruction &call = function[block.body.back()]; call.op == Op::TailCall)
        for (size_t i = 0; i < call.operands.size(); ++i)
          if (!isLasting[call.operands[i]])
            raise(call.target(), i, Use::Keeps);
  }
  for (const Function &function : module.functions)
    for (size_t i = 0; const ValueId parameter : function.parameters())
      if (function.useOf(i++) == Use::Reads && function[parameter].isCounted())
        module.fired.note(Optimization::BorrowParameters);
}

} // namespace stacc::ir
