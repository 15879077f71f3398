#include "lib/ir/Optimizations.h"

namespace stacc::ir {

bool Switches::disable(std::string_view name) {
  bool isKnown = false;
  for (size_t i = 0; i < allOptimizations.size(); ++i)
    if (name == "all" || name == allOptimizations[i].name)
      off[i] = isKnown = true;
  return isKnown;
}

void Tally::add(const Tally &other) {
  for (size_t i = 0; i < counts.size(); ++i)
    counts[i] += other.counts[i];
}

std::string Tally::describe() const {
  std::string text;
  for (size_t i = 0; i < counts.size(); ++i)
    text.append(i > 0 ? " " : "").append(allOptimizations[i].name) +=
        "=" + std::to_string(counts[i]);
  return text;
}

} // namespace stacc::ir
