// Sizes and work are in instructions of the IR. Quick code runs one in about a nanosecond; LLVM
// takes about 10 microseconds to make quick code of one, and 150 to optimise it.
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
/// A larger function gets a piece of its own when it proves hot, so that its caller's is not held
/// up. LLVM would not inline it, and a call through a slot costs next to nothing.
constexpr uint32_t largestCallee = 150;
constexpr int64_t roomForCallees = 4 * int64_t{largestCallee};
/// A guess before anything has proved hot delays a short script by a millisecond. So it must be
/// small, and yet a good part of its program, which is then likely to be there to compute.
constexpr int64_t roomForFirstGuess = 300;
constexpr int64_t programPerFirstGuess = 3;
/// All guesses together. If they are wrong, a spare processor has lost a tenth of a second.
constexpr int64_t roomForGuesses = 800;
/// Each has LLVM's memory for a function.
constexpr unsigned mostThreads = 4;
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
    return {count, rest.empty(), mostThreads};
  const unsigned spare = countProcessors() - 1;
  return {0, spare == 0, std::clamp(spare, 1U, mostThreads)};
}

Schedule::Schedule(const codegen::Plan &plan, Pace pace, std::span<int64_t> counters)
    : plan(plan), pace(pace), counters(counters), states(plan.points.size()) {
  for (const Point &point : plan.points) {
    programSize += point.isLoop() ? 0 : point.functionSize;
    states[point.function].hasLoops |= point.isLoop();
  }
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

void Schedule::noteOrder(std::span<const PointId> points) {
  for (const PointId point : points)
    states[point].isOrdered = true;
}

void Schedule::noteCode(Tier tier, std::span<const PointId> points) {
  if (tier == Tier::Optimized) {
    noteOrder(points);
    hasOptimizedCode = true;
  }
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

Schedule::Batch Schedule::hotBatch(PointId root, const Callees &calleesOf) const {
  Batch batch;
  // A loop's continuation ends in those of the loops around it.
  for (PointId point = root; point != noPoint; point = plan.points[point].outer)
    if (!isOptimized(point))
      batch.points.push_back(point);
  addCallees(batch, calleesOf, skipsQuickCode());
  return batch;
}

std::optional<Schedule::Batch> Schedule::guess(const Callees &calleesOf) {
  const int64_t room = hasOptimizedCode ? roomForGuesses - guessedSize : roomForFirstGuess;
  PointId best = noPoint;
  float mostWork = hotWork;
  for (PointId id = 0; id < states.size(); ++id) {
    const Point &point = plan.points[id];
    if (point.promise <= mostWork || point.functionSize > room || runsOf(id) > 0 ||
        states[id].isOrdered || states[point.function].isOrdered)
      continue;
    best = id;
    mostWork = point.promise;
  }
  if (best == noPoint)
    return std::nullopt;
  Batch batch{{best}, {}};
  addCallees(batch, calleesOf, true);
  int64_t size = 0;
  for (const PointId point : batch.points)
    size += plan.points[point].functionSize;
  if (!hasOptimizedCode && size * programPerFirstGuess < programSize)
    return std::nullopt;
  guessedSize += size;
  return batch;
}

void Schedule::addCallees(Batch &batch, const Callees &calleesOf, bool takesUncalled) const {
  int64_t room = roomForCallees;
  std::vector<PointId> callers = batch.points;
  std::set<PointId> taken(callers.begin(), callers.end());
  for (size_t next = 0; next < callers.size(); ++next) {
    for (const PointId id : calleesOf(callers[next])) {
      const Point &callee = plan.points[id];
      if (callee.isTopLevel || callee.functionSize > std::min<int64_t>(room, largestCallee) ||
          !taken.insert(id).second)
        continue;
      // LLVM inlines only a loop that calls nothing of the program's.
      const State &state = states[id];
      if (state.isOrdered ? !state.hasLoops || !calleesOf(id).empty()
                          : runsOf(id) == 0 && !takesUncalled)
        continue;
      room -= callee.functionSize;
      callers.push_back(id);
      (state.isOrdered ? batch.copies : batch.points).push_back(id);
    }
  }
}

} // namespace stacc::jit
