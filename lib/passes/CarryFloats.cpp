// A sum that starts at 0 and takes floats in some rounds is a number of either kind, so each round
// would test its tag and convert it. The loop carries it a second time instead, already converted.
// This is safe because a conversion cannot fail, and gives the same wherever it is made.
#include "lib/ir/analysis/Cfg.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

class FloatCarrier {
public:
  FloatCarrier(const Module &module, Function &function)
      : module(module), function(function), cfg(function) {}

  void run() {
    findCarried();
    std::map<ValueId, ValueId> replacements;
    for (BasicBlockId block = {}; block < function.basicBlocks.size(); ++block)
      for (const ValueId id : function.basicBlocks[block].body)
        if (function[id].op == Op::ToFloat && cfg.loopOf(block) != none &&
            carried.contains(function[id].operands[0]) && module.fires(Optimization::CarryFloats))
          replacements[id] = twinOf(function[id].operands[0]);
    // Joining one may call for the twins of others.
    for (size_t joined = 0; joined < twinned.size();)
      joinTwin(twinned[joined++]);
    function.replace(replacements);
  }

private:
  /// Finds the parameters for which no round of their loop would have to convert anything.
  void findCarried() {
    std::vector<ValueId> spoilt;
    std::multimap<ValueId, ValueId> receivers;
    for (BasicBlockId join = {}; ++join < function.basicBlocks.size();) {
      for (size_t slot = 0; slot < function.basicBlocks[join].parameters.size(); ++slot) {
        const ValueId parameter = function.basicBlocks[join].parameters[slot];
        if (!isMixedNumber(parameter))
          continue;
        carried.insert(parameter);
        for (const BasicBlockId from : cfg.predecessors(join)) {
          const ValueId argument = function.terminator(from).operands[slot];
          if (cfg.entersLoop(from, join) || isFloat(argument) || function[argument].isConstant())
            continue;
          if (isMixedNumber(argument) && function[argument].op == Op::Parameter &&
              cfg.placeOf(argument).block != 0)
            receivers.emplace(argument, parameter);
          else
            spoilt.push_back(parameter);
        }
      }
    }
    while (!spoilt.empty()) {
      const ValueId parameter = spoilt.back();
      spoilt.pop_back();
      if (carried.erase(parameter) == 0)
        continue;
      for (auto [next, end] = receivers.equal_range(parameter); next != end; ++next)
        spoilt.push_back(next->second);
    }
  }

  [[nodiscard]] bool isFloat(ValueId id) const { return function[id].type->is(kind::floating); }

  [[nodiscard]] bool isMixedNumber(ValueId id) const {
    return function[id].type->kinds == kind::number;
  }

  ValueId twinOf(ValueId parameter) {
    const auto [twin, isNew] = twins.try_emplace(parameter);
    if (isNew) {
      twin->second = function.add({Op::Parameter, module.types->floating});
      twinned.push_back(parameter);
    }
    return twin->second;
  }

  /// Puts a parameter's twin beside it, and has each jump there pass a float.
  void joinTwin(ValueId parameter) {
    const BasicBlockId join = cfg.placeOf(parameter).block;
    function.basicBlocks[join].parameters.push_back(twins[parameter]);
    for (const BasicBlockId from : cfg.predecessors(join)) {
      std::vector<ValueId> &body = function.basicBlocks[from].body;
      const ValueId jump = body.back();
      ValueId argument = function[jump].operands[cfg.slotOf(parameter)];
      if (carried.contains(argument)) {
        argument = twinOf(argument);
      } else if (!isFloat(argument)) {
        argument = function.add(
            {Op::ToFloat, module.types->floating, {argument}, 0, nullptr, function[jump].site});
        body.insert(body.end() - 1, argument);
      }
      function[jump].operands.push_back(argument);
    }
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  std::set<ValueId> carried;
  /// For a carried parameter, the one that has its value as a float.
  std::map<ValueId, ValueId> twins;
  /// The keys of `twins`, as they came.
  std::vector<ValueId> twinned;
};

} // namespace

void carryFloats(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, [&](const Instruction &value) {
          return value.op == Op::ToFloat && function[value.operands[0]].op == Op::Parameter;
        }))
      FloatCarrier(module, function).run();
}

} // namespace stacc::ir
