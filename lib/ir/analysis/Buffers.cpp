#include "lib/ir/analysis/Buffers.h"

#include <algorithm>

namespace stacc::ir {

std::optional<Buffer> findBuffer(const Cfg &cfg, std::span<const std::vector<Place>> uses,
                                 ValueId newList) {
  const Function &function = cfg.function;
  Buffer buffer{{newList}, {}, {}};
  // For each block parameter, the jumps that pass it a state.
  std::map<ValueId, std::set<BasicBlockId>> arrivals;
  for (size_t next = 0; next < buffer.states.size(); ++next) {
    const ValueId state = buffer.states[next];
    for (const Place use : uses[state]) {
      const Instruction &user = function[cfg.at(use)];
      if (user.op == Op::ListPush && user.operands[0] == state &&
          user.imm == function[newList].imm) {
        buffer.pushes.push_back(cfg.at(use));
        buffer.states.push_back(cfg.at(use));
        continue;
      }
      // Once it is complete it is like any other list, and may be carried round later loops.
      const bool isJump = user.op == Op::Jump && std::ranges::count(user.operands, state) == 1;
      const BasicBlockId target = isJump ? function.basicBlocks[use.block].successors[0] : none;
      if (!isJump || !cfg.dominates(cfg.placeOf(newList).block, cfg.dominator(target))) {
        buffer.users.push_back(cfg.at(use));
        continue;
      }
      const auto slot = std::ranges::find(user.operands, state) - user.operands.begin();
      const ValueId parameter = function.basicBlocks[target].parameters[slot];
      if (!arrivals.contains(parameter))
        buffer.states.push_back(parameter);
      arrivals[parameter].insert(use.block);
    }
  }
  for (const auto &[parameter, from] : arrivals)
    if (from.size() != cfg.predecessors(cfg.placeOf(parameter).block).size())
      return std::nullopt;
  return buffer;
}

} // namespace stacc::ir
