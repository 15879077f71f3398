// When code is hot, and what is compiled together. It only decides; Engine acts.
#pragma once

#include "lib/codegen/tiers/Plan.h"

#include <functional>
#include <span>
#include <string>

namespace stacc::jit {

/// What STACC_SWITCH_AT and the machine say about switching.
struct Pace {
  static constexpr int64_t never = INT64_MAX;

  static Pace fromEnvironment();

  /// The call or round at which everything switches, or zero to go by the work that it has done.
  int64_t forcedAt = 0;
  /// Whether the program stops while the optimiser works.
  bool waits = false;
};

class Schedule {
public:
  using PointId = codegen::PointId;
  using Callees = std::function<std::vector<PointId>(PointId)>;

  struct Batch {
    /// The first is the one that is wanted.
    std::vector<PointId> points;
    /// Optimised already, but small enough to be inlined.
    std::vector<PointId> copies;
  };

  /// `counters` are those of the board, and are this object's to set.
  Schedule(const codegen::Plan &plan, Pace pace, std::span<int64_t> counters);

  [[nodiscard]] bool hasCode(PointId point) const { return states[point].stage != Stage::Missing; }
  [[nodiscard]] bool isOptimized(PointId point) const {
    return states[point].stage == Stage::Optimized;
  }
  /// Whether even the first call of a function should be of optimised code.
  [[nodiscard]] bool skipsQuickCode() const { return pace.forcedAt == 1 && pace.waits; }

  /// Counts the runs since the point's last poll, and sets its counter for the next. Gives whether
  /// it is hot, and still runs quick code.
  bool notePoll(PointId point);
  void noteCode(codegen::Tier tier, std::span<const PointId> points);

  [[nodiscard]] Batch allFunctions() const;
  /// A function that has no code, and others that it is likely to need soon.
  [[nodiscard]] Batch quickBatch(PointId function, const Callees &calleesOf) const;
  /// What to optimise on behalf of a hot point.
  [[nodiscard]] Batch hotBatch(PointId hot, const Callees &calleesOf) const;

private:
  enum class Stage : uint8_t { Missing, Quick, Optimized };
  struct State {
    Stage stage = Stage::Missing;
    /// The count of runs at which its counter will reach zero.
    int64_t nextPoll = 0;
    int64_t hotAt = 0;
  };

  [[nodiscard]] int64_t runsOf(PointId point) const {
    return states[point].nextPoll - counters[point];
  }
  [[nodiscard]] int64_t runsToBeHot(const codegen::Point &point) const;
  [[nodiscard]] PointId rootFor(PointId hot) const;
  void setCounter(PointId id);

  const codegen::Plan &plan;
  const Pace pace;
  std::span<int64_t> counters;
  std::vector<State> states;
  /// In instructions.
  int64_t programSize = 0;
  int64_t quickSize = 0;
};

} // namespace stacc::jit
