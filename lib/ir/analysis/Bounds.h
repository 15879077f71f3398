// The lowest and the highest that each integer of a function can be.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

struct Bounds {
  int64_t lowest = INT64_MIN;
  int64_t highest = INT64_MAX;

  bool operator==(const Bounds &) const = default;
};

/// By value. They hold wherever the value is used, so they take no account of branches. What is not
/// sure to be an integer has the widest.
std::vector<Bounds> findBounds(const Function &function);

} // namespace stacc::ir
