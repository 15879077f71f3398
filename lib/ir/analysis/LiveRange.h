// Where one value is still needed.
#pragma once

#include "lib/ir/analysis/Cfg.h"

#include <unordered_set>

namespace stacc::ir {

class LiveRange {
public:
  LiveRange(const Cfg &cfg, ValueId value) : cfg(cfg), home(cfg.placeOf(value).block) {}

  void addUse(Place use);

  [[nodiscard]] bool isLiveIn(BasicBlockId block) const { return liveIn.contains(block); }
  [[nodiscard]] bool isLiveOut(BasicBlockId block) const;
  [[nodiscard]] bool isLiveAfter(Place place) const;
  /// The blocks that a branch enters without the value, though its other side needs it.
  [[nodiscard]] std::vector<BasicBlockId> blocksThatDropIt() const;

private:
  const Cfg &cfg;
  BasicBlockId home;
  std::unordered_set<BasicBlockId> liveIn;
  std::unordered_map<BasicBlockId, int32_t> lastUses;
};

/// For each counted value that is not a narrowing: where it and its counted narrowings are used.
std::vector<std::vector<Place>> usesOfReferences(const Function &function);

/// Makes those of the `uses` of `old` that come after `place` use `fresh`, which is to be defined
/// there. Adds to `added` the narrowings that must follow it.
void redirectUses(Function &function, const Cfg &cfg, std::span<const Place> uses, ValueId old,
                  ValueId fresh, Place place, std::vector<ValueId> &added);

} // namespace stacc::ir
