// Read access to live values, for a compiler that makes code for exactly those. Everything is
// borrowed.
#pragma once

#include "runtime/Layout.h"

#include <span>
#include <string_view>

namespace stacc::rt {

inline bool hasUniformTag(const ListHead &list) { return list.tags < uniformTagLimit; }

inline Value itemAt(const ListHead &list, int64_t index) {
  return {hasUniformTag(list) ? list.tags : reinterpret_cast<const uint8_t *>(list.tags)[index],
          list.items[index]};
}

inline std::span<const Value> captures(const Closure &closure) {
  return {reinterpret_cast<const Value *>(&closure + 1), closure.size};
}

/// In insertion order, with removed ones among them.
inline std::span<const DictEntry> entries(const Dict &dict) {
  const auto *head = reinterpret_cast<const DictHead *>(&dict);
  return {reinterpret_cast<const DictEntry *>(head + 1), head->used};
}

constexpr bool isEmptyRecord(Value record) { return (record.bits & shortStringBit) != 0; }

/// The index of its declaration in the program.
inline uint32_t recordTypeOf(Value record) {
  return isEmptyRecord(record) ? static_cast<uint32_t>(record.bits >> emptyRecordShift)
                               : reinterpret_cast<const Record *>(record.bits)->type;
}

inline int64_t fieldCount(Value record) {
  return isEmptyRecord(record) ? 0 : reinterpret_cast<const Record *>(record.bits)->size;
}
inline uint8_t *fieldTags(Value record) {
  return reinterpret_cast<uint8_t *>(record.bits + recordTagsOffset);
}
inline std::span<uint64_t> fieldPayloads(Value record) {
  const size_t size = reinterpret_cast<const Record *>(record.bits)->size;
  return {reinterpret_cast<uint64_t *>(record.bits + recordFieldsOffset(size)), size};
}
inline Value fieldAt(Value record, int64_t index) {
  return {fieldTags(record)[index], fieldPayloads(record)[index]};
}

/// Calls `visit` on a list's items, a dict's keys and values, a block's captures, or a record's
/// fields.
template <typename Visit>
void forEachChild(Value parent, Visit visit) {
  switch (static_cast<Tag>(parent.tag)) {
  case Tag::List: {
    const auto &list = *reinterpret_cast<const ListHead *>(parent.bits);
    for (int64_t i = 0; i < list.length; ++i)
      visit(itemAt(list, i));
    break;
  }
  case Tag::Dict:
    for (const DictEntry &entry : entries(*reinterpret_cast<const Dict *>(parent.bits))) {
      if (entry.isRemoved())
        continue;
      visit(entry.key());
      visit(entry.value());
    }
    break;
  case Tag::Block:
    for (const Value captured : captures(*reinterpret_cast<const Closure *>(parent.bits)))
      visit(captured);
    break;
  case Tag::Record:
    for (int64_t i = 0, size = fieldCount(parent); i < size; ++i)
      visit(fieldAt(parent, i));
    break;
  case Tag::Unbound:
  case Tag::Integer:
  case Tag::Float:
  case Tag::Ident:
  case Tag::String:
  case Tag::Bytes:
  case Tag::Big:
    break;
  }
}

} // namespace stacc::rt
