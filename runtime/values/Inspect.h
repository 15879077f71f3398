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

struct DictEntry {
  uint64_t keyBits;
  uint64_t valueBits;
  uint32_t hash;
  /// Both are Tag::Unbound in an entry that was removed.
  Tag keyTag;
  Tag valueTag;

  [[nodiscard]] bool isRemoved() const { return keyTag == Tag::Unbound; }
  [[nodiscard]] Value key() const { return {static_cast<uint64_t>(keyTag), keyBits}; }
  [[nodiscard]] Value value() const { return {static_cast<uint64_t>(valueTag), valueBits}; }
};
/// In insertion order, with removed ones among them.
std::span<const DictEntry> entries(const Dict &dict);

/// Calls `visit` on a list's items, a dict's keys and values, or a block's captures.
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
  default:
    break;
  }
}

} // namespace stacc::rt
