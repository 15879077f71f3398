// Lists and records alike have parts in a fixed order, and are compared, hashed and shown by them.
#pragma once

#include "runtime/values/List.h"

namespace stacc::rt {

constexpr bool hasParts(Value value) {
  return tagOf(value) == Tag::List || tagOf(value) == Tag::Record;
}

/// The commonest of compound keys. False too if its items have a tag each.
inline bool isListOfIntegers(Value value) {
  return tagOf(value) == Tag::List && asList(value)->tags == static_cast<uintptr_t>(Tag::Integer);
}

/// The parts of such a list, or of a record that has only integers. Otherwise empty.
inline std::span<const uint64_t> integersIn(Value value) {
  if (isListOfIntegers(value))
    return asList(value)->payloads();
  if (tagOf(value) != Tag::Record || isEmptyRecord(value))
    return {};
  const std::span<const uint64_t> fields = fieldPayloads(value);
  for (const uint8_t tag : std::span(fieldTags(value), fields.size()))
    if (static_cast<Tag>(tag) != Tag::Integer)
      return {};
  return fields;
}

inline int64_t partCount(Value whole) {
  return tagOf(whole) == Tag::List ? asList(whole)->length : fieldCount(whole);
}

/// Borrowed.
inline Value partAt(Value whole, int64_t index) {
  return tagOf(whole) == Tag::List ? asList(whole)->at(index) : fieldAt(whole, index);
}

} // namespace stacc::rt
