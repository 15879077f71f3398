// Estimates how often each function runs, to spend LLVM's time where it pays.
#include "lib/ir/analysis/Cfg.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace stacc::ir {
namespace {

/// In instructions.
constexpr size_t costOfAnyFunction = 40;

class HeatEstimator {
public:
  explicit HeatEstimator(Module &module)
      : functions(module.functions), states(functions.size(), State::Unseen),
        depths(functions.size(), 0) {}

  void run(const Effort &effort) {
    for (FunctionId id = {}; id < functions.size(); ++id) {
      if (functions[id].isEntry)
        markRepeated(id);
      order(id);
    }
    functions[Module::mainFunction].calls = 1;
    std::vector<FunctionId> candidates;
    for (const FunctionId id : std::views::reverse(calleesFirst))
      if (propagate(id) >= effort.minimumRuns &&
          functions[id].instructionCount() <= effort.largestFunction)
        candidates.push_back(id);
    std::ranges::sort(candidates, std::greater(),
                      [&](FunctionId id) { return std::pair(depths[id], id); });
    // A program of many loops that each start once cannot be spending long in most of them.
    size_t budget = effort.budget;
    size_t budgetForLoneLoops = effort.budget / 4;
    for (const FunctionId id : candidates) {
      Function &function = functions[id];
      size_t &left = depths[id] <= 1 && function.calls <= 1 ? budgetForLoneLoops : budget;
      function.isHot = left > 0;
      left -= std::min(left, costOfAnyFunction + function.instructionCount());
    }
  }

private:
  enum class State : uint8_t { Unseen, Open, Ordered };

  void markRepeated(FunctionId id) {
    functions[id].calls = manyTimes;
    isRepeated.insert(id);
  }

  void order(FunctionId id) {
    if (states[id] == State::Open)
      markRepeated(id);
    if (states[id] != State::Unseen)
      return;
    states[id] = State::Open;
    functions[id].forEachCallee([&](FunctionId callee, double) { order(callee); });
    states[id] = State::Ordered;
    calleesFirst.push_back(id);
  }

  /// Hands the function's heat on to its callees. Gives how often its instructions run, on average.
  double propagate(FunctionId id) {
    const Function &function = functions[id];
    const Cfg cfg(function);
    std::vector<unsigned> blockDepths(function.basicBlocks.size(),
                                      depths[id] + isRepeated.count(id));
    double work = 0;
    for (BasicBlockId b = {}; b < function.basicBlocks.size(); ++b) {
      const BasicBlock &block = function.basicBlocks[b];
      if (const BasicBlockId loop = cfg.loopOf(b); loop != none)
        blockDepths[b] = loop == b ? blockDepths[cfg.dominator(b)] + 1 : blockDepths[loop];
      depths[id] = std::max(depths[id], blockDepths[b]);
      const double runs = function.calls * block.frequency;
      work += runs * static_cast<double>(block.body.size());
      for (const ValueId value : block.body) {
        if (!function[value].callsFunction())
          continue;
        const FunctionId callee = function[value].target();
        functions[callee].calls = std::min(functions[callee].calls + runs, manyTimes);
        depths[callee] = std::max(depths[callee], blockDepths[b]);
      }
    }
    return work / static_cast<double>(function.instructionCount());
  }

  std::vector<Function> &functions;
  std::vector<State> states;
  /// How many loops and recursions enclose the deepest part of each function.
  std::vector<unsigned> depths;
  std::set<FunctionId> isRepeated;
  std::vector<FunctionId> calleesFirst;
};

} // namespace

void findHotFunctions(Module &module, const Effort &effort) { HeatEstimator(module).run(effort); }

} // namespace stacc::ir
