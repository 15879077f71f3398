// The types of values that already exist, as the REPL's do.
#pragma once

#include "lib/builder/program/FieldTable.h"

#include <unordered_set>

namespace stacc::ir {

class LiveTypes {
public:
  LiveTypes(TypeTable &types, FieldTable &fields) : types(types), fields(fields) {}

  /// Also notes what the fields of its records hold.
  Type typeOf(rt::Value value);

private:
  Type typeAt(rt::Value value, unsigned depth);
  Type typeOfObject(rt::Value value, unsigned depth);
  Type summarize(rt::Value root);

  TypeTable &types;
  FieldTable &fields;
  /// Records whose fields are yet to be noted. A chain of them may be far too long to recurse on.
  std::vector<rt::Value> pendingRecords;
  /// Shared objects are looked at once.
  std::unordered_map<uint64_t, Type> seen;
};

} // namespace stacc::ir
