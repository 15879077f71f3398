// A part of a sequence that is only read, compared or cut again is never made: its users go to the
// whole with their positions shifted. That holds the whole for longer, so nothing may be waiting to
// update it, unless the next cut follows at once.
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

class SliceMerger {
public:
  SliceMerger(const Module &module, Function &function)
      : module(module), function(function), cfg(function), uses(usesOfReferences(function)) {}

  void run() {
    for (const BasicBlock &block : function.basicBlocks)
      for (const ValueId id : block.body)
        if (function[id].op == Op::Slice && canMerge(id) && module.fires(Optimization::MergeSlices))
          merge(id);
    for (BasicBlock &block : function.basicBlocks) {
      std::vector<ValueId> body;
      for (const ValueId id : block.body) {
        if (const auto sums = sumsBefore.find(id); sums != sumsBefore.end())
          body.insert(body.end(), sums->second.begin(), sums->second.end());
        body.push_back(id);
      }
      block.body = std::move(body);
    }
  }

private:
  [[nodiscard]] bool isOnlyReadAfter(ValueId whole, Place cut) const {
    const Op op = function[whole].op;
    // An item may be updated through its container, and a variable through its name.
    if (op == Op::TakeName ||
        (op == Op::ItemAt && !isOnlyReadAfter(function.original(function[whole].operands[0]), cut)))
      return false;
    LiveRange untilConsumed(cfg, whole);
    for (const Place use : uses[whole]) {
      const Instruction &user = function[cfg.at(use)];
      for (size_t i = 0; i < user.operands.size(); ++i)
        if (function.original(user.operands[i]) == whole && module.consumes(user, i) &&
            !(user.op == Op::Slice && isReadOnlyPart(cfg.at(use))))
          untilConsumed.addUse(use);
    }
    return !untilConsumed.isLiveAfter(cut);
  }

  [[nodiscard]] bool isReadOnlyPart(ValueId slice) const {
    return std::ranges::all_of(uses[slice], [&](Place use) {
      const Instruction &user = function[cfg.at(use)];
      if (user.op == Op::StringEqual)
        return std::ranges::count(user.operands, slice) == 1;
      return user.operands[0] == slice && (user.op == Op::ItemAt || user.op == Op::StringAt ||
                                           (user.op == Op::Slice && isReadOnlyPart(cfg.at(use))));
    });
  }

  [[nodiscard]] bool canMerge(ValueId slice) const {
    if (uses[slice].size() == 1) {
      const Place use = uses[slice][0];
      if (const Instruction &user = function[cfg.at(use)];
          user.op == Op::Slice && user.operands[0] == slice && isNextStep(cfg.placeOf(slice), use))
        return true;
    }
    return !uses[slice].empty() && isReadOnlyPart(slice) &&
           isOnlyReadAfter(function.original(function[slice].operands[0]), cfg.placeOf(slice));
  }

  /// Whether nothing but arithmetic and checks comes between.
  [[nodiscard]] bool isNextStep(Place from, Place to) const {
    for (Place at = to; at.block != from.block || at.position > from.position + 1;) {
      if (at.position == 0 && cfg.predecessors(at.block).size() != 1)
        return false;
      if (at.position == 0) {
        at.block = cfg.predecessors(at.block)[0];
        at.position = static_cast<int32_t>(function.basicBlocks[at.block].body.size()) - 1;
      } else if (--at.position; !hasTrait(function[cfg.at(at)].op, Repeatable | Projection)) {
        return false;
      }
    }
    return true;
  }

  void merge(ValueId slice) {
    const Instruction cut = function[slice];
    for (const Place use : std::exchange(uses[slice], {})) {
      uses[function.original(cut.operands[0])].push_back(use);
      const ValueId user = cfg.at(use);
      if (Instruction &test = function[user]; test.op == Op::StringEqual) {
        const ValueId other = test.operands[test.operands[0] == slice ? 1 : 0];
        test.op = Op::CallRuntime;
        test.callee = &ast::primitive(ast::Primitive::SliceEqual);
        test.operands = cut.operands;
        test.operands.push_back(other);
        continue;
      }
      function[user].operands[0] = cut.operands[0];
      if (function[user].op != Op::Slice)
        function[user].imm = 0;
      for (size_t i = 1; i < function[user].operands.size(); ++i) {
        const ValueId sum = function.add({Op::Add,
                                          module.types->integer,
                                          {cut.operands[1], function[user].operands[i]},
                                          0,
                                          nullptr,
                                          cut.site});
        sumsBefore[user].push_back(function[user].operands[i] = sum);
      }
    }
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  std::vector<std::vector<Place>> uses;
  std::map<ValueId, std::vector<ValueId>> sumsBefore;
};

} // namespace

void mergeSlices(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::count(function.values, Op::Slice, &Instruction::op) > 0)
      SliceMerger(module, function).run();
}

} // namespace stacc::ir
