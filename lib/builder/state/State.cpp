#include "lib/builder/state/State.h"

namespace stacc::ir {

std::vector<Flow::Slot> Flow::slots() {
  constexpr uint64_t nameKeys = uint64_t{2} << 32;
  std::vector<Slot> all;
  all.reserve(stack.size() + held.size() + names.size());
  for (size_t i = 0; i < stack.size(); ++i)
    all.push_back({i, &stack[i]});
  for (size_t i = 0; i < held.size(); ++i)
    all.push_back({keyOfHeld(i), &held[i]});
  for (auto &[name, taken] : names)
    all.push_back({nameKeys + name, &taken.value});
  return all;
}

} // namespace stacc::ir
