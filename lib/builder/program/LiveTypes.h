// The types of values that already exist, as the REPL's do.
#pragma once

#include "lib/ir/types/TypeTable.h"

#include <unordered_set>

namespace stacc::ir {

class LiveTypes {
public:
  explicit LiveTypes(TypeTable &types) : types(types) {}

  Type typeOf(rt::Value value) { return typeAt(value, 0); }

private:
  Type typeAt(rt::Value value, unsigned depth);
  Type typeOfObject(rt::Value value, unsigned depth);
  Type summarize(rt::Value root);

  TypeTable &types;
  /// Shared objects are looked at once.
  std::unordered_map<uint64_t, Type> seen;
};

} // namespace stacc::ir
