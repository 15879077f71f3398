// When code is hot, and what is compiled together. It only decides; Engine acts.
#pragma once

#include "lib/codegen/tiers/Plan.h"

#include <functional>
#include <optional>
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
  /// How many pieces of hot code may be optimised at a time.
  unsigned threads = 1;
};

class Schedule {
public:
  using PointId = codegen::PointId;
  using Callees = std::function<std::vector<PointId>(PointId)>;

  struct Batch {
    /// The first is the one that is wanted.
    std::vector<PointId> points;
    /// They have code elsewhere, and are here to be inlined.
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
  /// The optimiser has started on them.
  void noteOrder(std::span<const PointId> points);
  void noteCode(codegen::Tier tier, std::span<const PointId> points);

  [[nodiscard]] Batch allFunctions() const;
  /// A function that has no code, and others that it is likely to need soon.
  [[nodiscard]] Batch quickBatch(PointId function, const Callees &calleesOf) const;
  /// Where the optimised code for a hot point should start.
  [[nodiscard]] PointId rootFor(PointId hot) const;
  [[nodiscard]] Batch hotBatch(PointId root, const Callees &calleesOf) const;
  /// Code that has not run yet but looks as if it will be hot, for an optimiser that has nothing
  /// else to do. It soon runs out of guesses.
  std::optional<Batch> guess(const Callees &calleesOf);

private:
  enum class Stage : uint8_t { Missing, Quick, Optimized };
  struct State {
    Stage stage = Stage::Missing;
    /// Its optimised code is there, or on its way.
    bool isOrdered = false;
    bool hasLoops = false;
    /// The count of runs at which its counter will reach zero.
    int64_t nextPoll = 0;
    int64_t hotAt = 0;
  };

  [[nodiscard]] int64_t runsOf(PointId point) const {
    return states[point].nextPoll - counters[point];
  }
  [[nodiscard]] int64_t runsToBeHot(const codegen::Point &point) const;
  void addCallees(Batch &batch, const Callees &calleesOf, bool takesUncalled) const;
  void setCounter(PointId id);

  const codegen::Plan &plan;
  const Pace pace;
  std::span<int64_t> counters;
  std::vector<State> states;
  /// In instructions.
  int64_t programSize = 0;
  int64_t quickSize = 0;
  int64_t guessedSize = 0;
  bool hasOptimizedCode = false;
};

} // namespace stacc::jit
