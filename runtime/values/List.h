// Lists. A list is one block: its header, its items with spare room at both ends, and then a tag
// byte for each slot unless the items share one tag. Growing moves the whole block, which only its
// one holder can notice. A view is a header and an address, and borrows a range of its owner's
// items.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

struct List : ListHead {
  /// Of a view, whose header it follows. It is never a view itself.
  [[nodiscard]] List *owner() const { return *reinterpret_cast<List *const *>(this + 1); }
  [[nodiscard]] std::span<uint64_t> payloads() const { return {items, items + length}; }
  [[nodiscard]] uint8_t *tagBytes() const { return reinterpret_cast<uint8_t *>(tags); }
  [[nodiscard]] Value at(int64_t index) const { return itemAt(*this, index); }
  /// Starts to load the object at a position, if there is one.
  void prefetch(int64_t index) const {
    if (index >= 0 && index < length && isCounted(at(index)))
      __builtin_prefetch(reinterpret_cast<const void *>(items[index]));
  }
  /// Overwrites a slot that can hold the item's tag, and changes no count.
  void store(int64_t index, Value item) {
    items[index] = item.bits;
    if (!hasUniformTag(*this))
      tagBytes()[index] = static_cast<uint8_t>(item.tag);
  }
};

/// How many items ahead a long loop asks for the objects that it will need.
inline constexpr int64_t prefetchDistance = 12;

/// In place of a tag: the items have more than one.
inline constexpr Tag mixedTags = Tag::Unbound;

constexpr size_t slotSize(Tag tag) { return sizeof(uint64_t) + (tag == mixedTags ? 1 : 0); }

constexpr size_t blockSizeFor(size_t slots, Tag tag) {
  return roundToGranule(sizeof(List) + slots * slotSize(tag));
}

/// An empty list with room for `capacity` items of that tag.
List *newList(int64_t capacity, Tag tag);
/// Consumes the items.
List *listOf(std::span<const Value> items);
/// The tag that all the items have, or `mixedTags`.
Tag commonTag(const List &list);

extern "C" {
List *stacc_list_new(int64_t capacity, int64_t tag);
List *stacc_list_shrink(List *list);
List *stacc_list_unshare(List *list);
List *stacc_list_set(List *list, int64_t index, Value item);
List *stacc_list_peek_row(List *table, int64_t index);
List *stacc_list_take_row(List *table, int64_t index);
List *stacc_list_put_row(List *table, int64_t index, List *row);
List *stacc_list_append(List *list, Value item);
List *stacc_list_prepend(List *list, Value item);
List *stacc_list_insert(List *list, int64_t index, Value item);
List *stacc_list_concat(List *left, List *right);
List *stacc_list_slice(List *list, int64_t first, int64_t end);
List *stacc_list_range(int64_t first, int64_t count);
List *stacc_list_fill(int64_t count, Value item);
}

/// Consumes `item`, and adds it to the list that `list` is the one holder of.
inline void push(List *&list, Value item) {
  if (list->tags == item.tag && list->length < list->capacity) [[likely]]
    list->items[list->length++] = item.bits;
  else
    list = stacc_list_append(list, item);
}

} // namespace stacc::rt
