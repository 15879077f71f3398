#include "lib/codegen/tiers/Points.h"

#include "lib/ir/analysis/Cfg.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::codegen {
namespace {

using namespace ir;

constexpr size_t wordsPerValue = sizeof(rt::Value) / sizeof(uint64_t);

/// Code that runs once is entered before anything could replace it, so its outermost loops stand in
/// for it.
void addPromise(Plan &plan, PointId point, const Function &function, const BasicBlock &block) {
  // The builder's frequencies stop growing at the first loop of unknown length.
  constexpr double roundsOfNestedLoop = 10;
  double work = function.calls * block.frequency * static_cast<double>(block.body.size());
  for (; plan.points[point].outer != noPoint; point = plan.points[point].outer)
    work *= roundsOfNestedLoop;
  const bool runsOnce = function.isTopLevel || function.calls <= 1;
  if (!runsOnce || plan.points[point].isLoop())
    plan.points[runsOnce ? point : plan.points[point].function].promise += static_cast<float>(work);
}

void addLoops(Plan &plan, const Function &function, FunctionId id) {
  const Cfg cfg(function);
  std::vector<PointId> pointOfHeader(function.basicBlocks.size());
  const auto pointAround = [&](BasicBlockId block, PointId otherwise) {
    return cfg.loopOf(block) == none ? otherwise : pointOfHeader[cfg.loopOf(block)];
  };
  plan.points[id].stepSize = 0;
  for (BasicBlockId block = {}; block < function.basicBlocks.size(); ++block) {
    if (cfg.loopOf(block) == block) {
      Point loop = plan.points[id];
      loop.header = block;
      loop.outer = pointAround(cfg.dominator(block), noPoint);
      loop.stepSize = 0;
      loop.promise = 0;
      pointOfHeader[block] = static_cast<PointId>(plan.points.size());
      plan.points.push_back(loop);
    }
    if (function.basicBlocks[block].isFailure)
      continue;
    plan.points[pointAround(block, id)].stepSize += function.basicBlocks[block].body.size();
    addPromise(plan, pointAround(block, id), function, function.basicBlocks[block]);
  }
}

void addCells(Plan &plan, const std::map<uint32_t, FunctionId> &entries) {
  if (entries.empty())
    return;
  const size_t start = plan.cells.size();
  const uint32_t firstKey = entries.begin()->first;
  plan.cells.resize(start + entries.rbegin()->first - firstKey + 1, noPoint);
  for (const auto &[key, function] : entries)
    plan.cells[start + key - firstKey] = function;
}

} // namespace

Plan planTiers(const Module &module) {
  Plan plan;
  for (const Function &function : module.functions) {
    const auto size = static_cast<uint32_t>(function.instructionCount());
    plan.points.push_back({.function = static_cast<PointId>(plan.points.size()),
                           .stepSize = size,
                           .functionSize = size,
                           .isTopLevel = function.isTopLevel,
                           .isOptimizable = size <= Effort().largestFunction});
  }
  size_t mostValues = maxResults;
  for (FunctionId id = {}; id < module.functions.size(); ++id) {
    if (!plan.points[id].isOptimizable)
      continue;
    addLoops(plan, module.functions[id], id);
    mostValues = std::max(mostValues, module.functions[id].values.size());
  }
  plan.scratchWords = static_cast<uint32_t>(mostValues * wordsPerValue);
  addCells(plan, module.blockEntries);
  addCells(plan, module.identEntries);
  return plan;
}

PointId loopAt(const Plan &plan, FunctionId function, BasicBlockId header) {
  using Order = std::tuple<bool, PointId, uint32_t>;
  const auto orderOf = [](const Point &point) {
    return Order(point.isLoop(), point.function, point.header);
  };
  const Order wanted(true, function, header);
  const auto found = std::ranges::lower_bound(plan.points, wanted, {}, orderOf);
  return found != plan.points.end() && orderOf(*found) == wanted
             ? static_cast<PointId>(found - plan.points.begin())
             : noPoint;
}

std::vector<PointId> calleesOf(const Module &module, const Point &point) {
  const Function &function = module.functions[point.function];
  const std::optional<Cfg> cfg = point.isLoop() ? std::optional(Cfg(function)) : std::nullopt;
  std::vector<PointId> callees;
  function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &block) {
    const auto here = static_cast<BasicBlockId>(&block - function.basicBlocks.data());
    if (instruction.callsFunction() &&
        (!cfg || cfg->isInLoop(here, static_cast<BasicBlockId>(point.header))))
      callees.push_back(instruction.target());
  });
  return callees;
}

} // namespace stacc::codegen
