// Where one value is still needed.
#pragma once

#include "lib/ir/analysis/Cfg.h"

#include <unordered_map>

namespace stacc::ir {

class LiveRange {
public:
  LiveRange(const Cfg &cfg, ValueId value) : cfg(cfg), home(cfg.placeOf(value).block) {}

  void addUse(Place use);

  [[nodiscard]] bool isLiveIn(BasicBlockId block) const {
    return block >= first() && block - first() < liveIn.size() && liveIn[block - first()];
  }
  [[nodiscard]] bool isLiveOut(BasicBlockId block) const;
  [[nodiscard]] bool isLiveAfter(Place place) const;
  /// The blocks that a branch enters without the value, though its other side needs it.
  [[nodiscard]] std::vector<BasicBlockId> blocksThatDropIt() const;

private:
  /// A block comes before all that it dominates. A constant has no home.
  [[nodiscard]] size_t first() const { return home == none ? 0 : size_t{home} + 1; }

  const Cfg &cfg;
  BasicBlockId home;
  /// By distance from `first`.
  std::vector<bool> liveIn;
  std::unordered_map<BasicBlockId, int32_t> lastUses;
};

/// For each counted value that is not a narrowing: where it and its counted narrowings are used.
std::vector<std::vector<Place>> usesOfReferences(const Function &function);

/// Makes those of the `uses` of `old` that come after `place` use `fresh`, which is to be defined
/// there. Adds to `added` the narrowings that must follow it.
void redirectUses(Function &function, const Cfg &cfg, std::span<const Place> uses, ValueId old,
                  ValueId fresh, Place place, std::vector<ValueId> &added);

} // namespace stacc::ir
