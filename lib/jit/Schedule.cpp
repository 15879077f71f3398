// Sizes and work are in instructions of the IR. Quick code runs one in about a nanosecond; LLVM
// takes about 4 microseconds to make quick code of one, and 40 to optimise it.
#include "lib/jit/Schedule.h"

#include "lib/jit/Background.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <set>

namespace stacc::jit {
namespace {

using codegen::noPoint;
using codegen::Point;
using codegen::Tier;

/// Work that makes a point hot: about what the main thread pays to start the optimiser.
constexpr int64_t hotWork = 1'000'000;
/// Where the program has to wait, each instruction to be optimised adds this much: a small part of
/// the wait, since code that has run for long mostly goes on.
constexpr int64_t workPerOptimizedInstruction = 5000;
/// Work between two polls, beside which a poll costs nothing.
constexpr int64_t pollWork = 20'000;
/// Quick frames grow with their functions. However many functions a recursion passes through, one
/// of them polls before the frames of this many instructions have piled up.
constexpr int64_t unpolledFrames = 2'000'000;
/// Setting up LLVM and the linker for a piece costs as much as half of this.
constexpr int64_t smallestQuickBatch = 400;
/// Callees beyond this wait for a piece of their own, so that the first is not held up.
constexpr int64_t largestHotBatch = 4000;
/// Larger functions gain nothing from being in their caller's piece, since LLVM never inlines them.
constexpr uint32_t largestCopy = 150;
/// A function that has started this often is optimised from its start, and not from a loop.
constexpr int64_t repeatedCalls = 3;

} // namespace

Pace Pace::fromEnvironment() {
  const char *variable = std::getenv("STACC_SWITCH_AT");
  const std::string_view text = variable ? variable : "";
  if (text == "never")
    return {never, true};
  int64_t count = 0;
  const std::string_view rest(std::from_chars(text.begin(), text.end(), count).ptr, text.end());
  if (count > 0 && (rest.empty() || rest == "+"))
    return {count, rest.empty()};
  return {0, !hasSecondProcessor()};
}

Schedule::Schedule(const codegen::Plan &plan, Pace pace, std::span<int64_t> counters)
    : plan(plan), pace(pace), counters(counters), states(plan.points.size()) {
  for (const Point &point : plan.points)
    programSize += point.isLoop() ? 0 : point.functionSize;
  for (PointId point = 0; point < states.size(); ++point) {
    states[point].hotAt = runsToBeHot(plan.points[point]);
    setCounter(point);
  }
}

int64_t Schedule::runsToBeHot(const Point &point) const {
  if (!point.isOptimizable || pace.forcedAt == Pace::never)
    return Pace::never;
  // A call that has polled stays in quick code, so a function asks one call early.
  if (pace.forcedAt != 0)
    return pace.forcedAt - (point.isLoop() ? 0 : 1);
  const int64_t work =
      hotWork + (pace.waits ? hotWork + workPerOptimizedInstruction * point.functionSize : 0);
  return work / (point.stepSize + 1);
}

void Schedule::setCounter(PointId id) {
  const Point &point = plan.points[id];
  State &state = states[id];
  const int64_t runs = runsOf(id);
  int64_t interval = pollWork / (point.stepSize + 1);
  if (!point.isLoop())
    interval = std::min(interval, unpolledFrames / programSize);
  if (state.hotAt > runs)
    interval = std::min(interval, state.hotAt - runs);
  else if (pace.forcedAt != 0)
    interval = 1;
  counters[id] = state.stage == Stage::Optimized ? 1 : std::max<int64_t>(interval, 1);
  state.nextPoll = runs + counters[id];
}

bool Schedule::notePoll(PointId point) {
  setCounter(point);
  return !isOptimized(point) && runsOf(point) >= states[point].hotAt;
}

void Schedule::noteCode(Tier tier, std::span<const PointId> points) {
  for (const PointId point : points) {
    states[point].stage = tier == Tier::Quick ? Stage::Quick : Stage::Optimized;
    quickSize += tier == Tier::Quick ? plan.points[point].functionSize : 0;
    setCounter(point);
  }
  if (tier == Tier::Quick || pace.forcedAt != 0)
    return;
  // The function's other loops will probably be left for the new code before long.
  const PointId function = plan.points[points.front()].function;
  for (PointId id = 0; id < states.size(); ++id)
    if (const Point &point = plan.points[id];
        point.isLoop() && point.function == function && states[id].hotAt != Pace::never)
      states[id].hotAt = runsOf(id) + std::max(runsToBeHot(point), runsOf(id) / 2);
}

Schedule::Batch Schedule::allFunctions() const {
  Batch batch;
  for (const Point &point : plan.points)
    if (!point.isLoop())
      batch.points.push_back(point.function);
  return batch;
}

Schedule::Batch Schedule::quickBatch(PointId function, const Callees &calleesOf) const {
  Batch batch{{function}, {}};
  if (pace.forcedAt != 0)
    return batch;
  // Batches double, so a large program has few.
  int64_t room = std::max(smallestQuickBatch, quickSize);
  std::set<PointId> taken = {function};
  const auto offer = [&](PointId other) {
    if (hasCode(other) || plan.points[other].functionSize > room || !taken.insert(other).second)
      return;
    room -= plan.points[other].functionSize;
    batch.points.push_back(other);
  };
  size_t nextCaller = 0;
  const auto offerCallees = [&] {
    for (; nextCaller < batch.points.size(); ++nextCaller)
      std::ranges::for_each(calleesOf(batch.points[nextCaller]), offer);
  };
  offerCallees();
  // What was built next is mostly called next: the following parts of the top level, or words that
  // a table holds.
  for (PointId other = function; other < states.size() && !plan.points[other].isLoop(); ++other)
    if (plan.points[other].isTopLevel || function != 0)
      offer(other);
  for (const PointId entry : plan.cells)
    if (entry != noPoint)
      offer(entry);
  offerCallees();
  return batch;
}

/// Code for an outer loop serves the inner ones too, and is compiled with more in view. An inner
/// loop gets its own only if it goes on running when that code is there.
Schedule::PointId Schedule::rootFor(PointId hot) const {
  if (pace.forcedAt != 0)
    return hot;
  const PointId function = plan.points[hot].function;
  if (!isOptimized(function) && runsOf(function) >= repeatedCalls)
    return function;
  PointId root = hot;
  for (PointId outer = hot; outer != noPoint; outer = plan.points[outer].outer)
    if (!isOptimized(outer))
      root = outer;
  return root;
}

Schedule::Batch Schedule::hotBatch(PointId hot, const Callees &calleesOf) const {
  Batch batch;
  // A loop's continuation ends in those of the loops around it.
  for (PointId point = rootFor(hot); point != noPoint; point = plan.points[point].outer)
    if (!isOptimized(point))
      batch.points.push_back(point);

  int64_t room = largestHotBatch;
  std::vector<PointId> callers = batch.points;
  std::set<PointId> taken(callers.begin(), callers.end());
  for (size_t next = 0; next < callers.size(); ++next) {
    for (const PointId id : calleesOf(callers[next])) {
      const Point &callee = plan.points[id];
      const bool isWanted =
          isOptimized(id) ? callee.functionSize <= largestCopy : runsOf(id) > 0 || skipsQuickCode();
      if (!isWanted || callee.isTopLevel || callee.functionSize > room || !taken.insert(id).second)
        continue;
      room -= callee.functionSize;
      callers.push_back(id);
      (isOptimized(id) ? batch.copies : batch.points).push_back(id);
    }
  }
  return batch;
}

} // namespace stacc::jit
