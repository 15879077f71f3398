#include "runtime/values/List.h"

#include "runtime/values/Room.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace stacc::rt {
namespace {

constexpr size_t viewSize = sizeof(List) + sizeof(void *);
/// An empty list that gets an item mostly gets more.
constexpr int64_t firstCapacity = 3;
/// Up to here, a loop copies items sooner than a call does.
constexpr int64_t longestQuickCopy = 32;

constexpr uint32_t saturate(int64_t size) {
  return static_cast<uint32_t>(std::clamp<int64_t>(size, 0, UINT32_MAX));
}

uint64_t *firstSlot(List *list) { return reinterpret_cast<uint64_t *>(list + 1); }
int64_t roomBefore(List *list) { return list->items - firstSlot(list); }
int64_t roomAfter(const List *list) { return list->capacity - list->length; }
bool hasPosition(const List *list, int64_t index) { return index >= 0 && index < list->length; }

/// Lays out an empty list over all of a block.
List *format(void *block, size_t blockSize, Tag tag) {
  auto *list = static_cast<List *>(block);
  list->count = countStep;
  list->length = 0;
  list->items = firstSlot(list);
  list->blockSize = saturate(static_cast<int64_t>(blockSize));
  const size_t bytes = blockSize - sizeof(List);
  const size_t slots = tag == mixedTags ? bytes / slotSize(mixedTags) : bytes / sizeof(uint64_t);
  list->capacity = saturate(static_cast<int64_t>(slots));
  list->tags = tag == mixedTags ? reinterpret_cast<uintptr_t>(list->items + slots)
                                : static_cast<uintptr_t>(tag);
  return list;
}

/// Moves the list's start by `distance` slots. Its end stays where it is.
void moveStart(List *list, int64_t distance) {
  list->items += distance;
  list->length -= distance;
  list->capacity = saturate(list->capacity - distance);
  if (!hasUniformTag(*list))
    list->tags += distance;
}

void narrow(List *list, int64_t first, int64_t count) {
  moveStart(list, first);
  list->length = count;
}

void retainItems(const List &list, int64_t first, int64_t end) {
  if (mayBeCounted(list.tags))
    for (int64_t i = first; i < end; ++i)
      retain(list.at(i));
}

/// Narrows a unique list, and releases the items that it loses.
void keepOnly(List *list, int64_t first, int64_t count) {
  if (mayBeCounted(list->tags)) {
    for (int64_t i = 0; i < first; ++i)
      release(list->at(i));
    for (int64_t i = first + count; i < list->length; ++i)
      release(list->at(i));
  }
  narrow(list, first, count);
}

/// Copies items, which may overlap, into slots that can hold their tags. Changes no count.
void copyItems(List *to, int64_t at, const List &from, int64_t first, int64_t count) {
  heap.itemsCopied += count;
  std::memmove(to->items + at, from.items + first, count * sizeof(uint64_t));
  if (hasUniformTag(*to))
    return;
  if (hasUniformTag(from))
    std::memset(to->tagBytes() + at, static_cast<int>(from.tags), count);
  else
    std::memmove(to->tagBytes() + at, from.tagBytes() + first, count);
}

/// Consumes `from`, and puts its items in slots of `to`.
void transfer(List *to, int64_t at, List *from) {
  copyItems(to, at, *from, 0, from->length);
  if (isUnique(from))
    return deallocate(from, from->blockSize);
  retainItems(*from, 0, from->length);
  release(toValue(from));
}

[[gnu::noinline]] List *replaceByOwner(List *view) {
  List *owner = view->owner();
  keepOnly(owner, view->items - owner->items, view->length);
  deallocate(view, viewSize);
  return owner;
}

/// Consumes a list. If it is a view that alone keeps its owner alive, gives the owner instead.
List *claim(List *list) {
  return isUniqueView(list) && isUnique(list->owner()) ? replaceByOwner(list) : list;
}

/// Consumes a list, and gives a unique one with that much room, whose slots can hold `tag`.
List *relocate(List *list, int64_t before, int64_t after, Tag tag) {
  const int64_t length = list->length;
  const size_t size = blockSizeFor(before + length + after, tag);
  List *moved = nullptr;
  if (isUnique(list) && hasUniformTag(*list) && tag != mixedTags && before == roomBefore(list)) {
    heap.itemsCopied += length;
    moved = format(reallocate(list, list->blockSize, size), size, tag);
    narrow(moved, before, length);
  } else {
    moved = format(allocate(size), size, tag);
    narrow(moved, before, length);
    transfer(moved, 0, list);
  }
  return moved;
}

[[gnu::noinline]] List *grow(List *list, int64_t before, int64_t after, Tag incoming) {
  const int64_t length = list->length;
  checkLength(length + before + after);
  const Tag tag = length == 0 || commonTag(*list) == incoming ? incoming : mixedTags;
  if (length == 0 && before + after == 1)
    return relocate(list, before * firstCapacity, after * firstCapacity, tag);
  // The copy of a shared list may well never grow again.
  if (!isUnique(list))
    return relocate(list, before, after, tag);
  return relocate(list, roomAtEnd(length, before, roomBefore(list)),
                  roomAtEnd(length, after, roomAfter(list)), tag);
}

/// Consumes a list, and gives a unique one with room for more items, which have the tag `incoming`.
inline List *makeRoom(List *list, int64_t before, int64_t after, Tag incoming) {
  list = claim(list);
  if (isUnique(list) && before <= roomBefore(list) && after <= roomAfter(list) &&
      list->length + before <= maxLength) [[likely]] {
    if (list->length == 0 && incoming != mixedTags)
      list->tags = static_cast<uintptr_t>(incoming);
    if (!hasUniformTag(*list) ||
        (incoming != mixedTags && list->tags == static_cast<uintptr_t>(incoming)))
      return list;
  }
  return grow(list, before, after, incoming);
}

/// Consumes a list that is shared or a view, and gives a view of `count` of its items.
inline List *viewOf(List *list, int64_t first, int64_t count) {
  // Field by field: a wide load of what was just stored in pieces would stall.
  uint64_t *items = list->items + first;
  const uintptr_t tags = list->tags + (hasUniformTag(*list) ? 0 : first);
  List *view = list;
  if (!isUniqueView(list)) {
    List *owner = isView(list) ? list->owner() : list;
    view = static_cast<List *>(allocate(viewSize));
    view->count = countStep | viewBit;
    view->capacity = 0;
    view->blockSize = viewSize;
    *reinterpret_cast<List **>(view + 1) = owner;
    owner->count += countStep;
    list->count -= countStep;
  }
  view->length = count;
  view->items = items;
  view->tags = tags;
  return view;
}

inline bool deservesView(List *list, int64_t first, int64_t count) {
  List *owner = isView(list) ? list->owner() : list;
  // Even a short owner may hold something huge, which a view would keep alive.
  constexpr int64_t mostAlwaysCopied = 16;
  if (mayBeCounted(owner->tags) && count <= mostAlwaysCopied)
    return false;
  if (!mayBeCounted(owner->tags) && owner->blockSize <= largestSmallBlock)
    return true;
  return rt::deservesView(owner, owner->length * sizeof(uint64_t), count * sizeof(uint64_t),
                          first + count == list->length);
}

/// Consumes a list, and gives `count` of its items.
[[gnu::noinline]] List *sliceAnyList(List *list, int64_t first, int64_t count) {
  if (count == list->length)
    return list;
  list = claim(list);
  if (isUnique(list)) {
    keepOnly(list, first, count);
    const bool shrinks = isMostlyEmpty(count * sizeof(uint64_t), list->blockSize);
    return shrinks ? relocate(list, 0, 0, commonTag(*list)) : list;
  }

  if (deservesView(list, first, count))
    return viewOf(list, first, count);

  List range = *list;
  narrow(&range, first, count);
  List *copy = newList(count, commonTag(range));
  copy->length = count;
  copyItems(copy, 0, range, 0, count);
  retainItems(range, 0, count);
  release(toValue(list));
  return copy;
}

/// As `sliceAnyList`. Stacks, queues and walks over a shared list make no call.
[[gnu::always_inline]] inline List *slice(List *list, int64_t first, int64_t count) {
  if (isUnique(list) && !mayBeCounted(list->tags) &&
      !isMostlyEmpty(count * sizeof(uint64_t), list->blockSize)) {
    if (first != 0)
      moveStart(list, first);
    list->length = count;
    return list;
  }
  if (isUniqueView(list) && !isUnique(list->owner()) && isLargePart(list->owner()->length, count))
    return viewOf(list, first, count);
  if (!isUnique(list) && !isView(list) && !mayBeCounted(list->tags) &&
      list->blockSize <= largestSmallBlock && count < list->length)
    return viewOf(list, first, count);
  return sliceAnyList(list, first, count);
}

/// Consumes a short list that others hold too, and gives a copy with no spare room. Null for any
/// other list, or if no block is ready.
[[gnu::always_inline]] inline List *tryQuickCopy(List *list) {
  if (list->count < 2 * countStep || list->length > longestQuickCopy)
    return nullptr;
  const Tag tag = hasUniformTag(*list) ? static_cast<Tag>(list->tags) : mixedTags;
  const size_t size = blockSizeFor(list->length, tag);
  void *block = tryAllocate(size);
  if (!block)
    return nullptr;
  List *copy = format(block, size, tag);
  copy->length = list->length;
  // Item by item, which `volatile` keeps from becoming a slower call of memcpy.
  volatile uint64_t *slot = copy->items;
  if (tag == mixedTags) {
    const uint8_t *tags = list->tagBytes();
    for (uint8_t *copiedTags = copy->tagBytes(); const uint64_t bits : list->payloads())
      *slot++ = retain(Value{*copiedTags++ = *tags++, bits}).bits;
  } else {
    for (const uint64_t bits : list->payloads())
      *slot++ = retain(makeValue(tag, bits)).bits;
  }
  heap.itemsCopied += list->length;
  list->count -= countStep;
  return copy;
}

/// Whether the item's tag can be stored with no change to the list's layout.
bool canHold(const List *list, Value item) {
  return list->tags == item.tag || !hasUniformTag(*list);
}

[[gnu::noinline]] List *setWithRoom(List *list, int64_t index, Value item) {
  List *copy = canHold(list, item) ? tryQuickCopy(list) : nullptr;
  list = copy ? copy : makeRoom(list, 0, 0, tagOf(item));
  const Value old = list->at(index);
  list->store(index, item);
  release(old);
  return list;
}

/// Copies the payloads of a few items. `volatile` keeps it from becoming a slower call of memcpy.
inline void copyFew(volatile uint64_t *to, const List &from) {
  for (const uint64_t bits : from.payloads())
    *to++ = bits;
  heap.itemsCopied += from.length;
}

/// Consumes a small list that is full or shared, and gives one with room for `item` at its end.
/// Null, with nothing consumed, for any other list or if no block is ready.
[[gnu::always_inline]] inline List *tryQuickGrowth(List *list, Value item) {
  const int64_t length = list->length;
  const bool isMoved = isUnique(list);
  if (isUniqueView(list) || (isMoved && roomAfter(list) > 0) ||
      (length > 0 && !canHold(list, item)))
    return nullptr;
  // A queue that has drifted through its block goes back to the start.
  if (isMoved && length > 0 && roomBefore(list) > length && hasUniformTag(*list)) {
    copyFew(firstSlot(list), *list);
    moveStart(list, -roomBefore(list));
    list->length = length;
    return list;
  }
  const Tag tag = length == 0 || hasUniformTag(*list) ? tagOf(item) : mixedTags;
  // The copy of a shared list may well never grow again.
  const int64_t room = length == 0 ? firstCapacity : isMoved ? growthFor(length) : 1;
  const size_t size = blockSizeFor(length + room, tag);
  void *block = tryAllocate(size);
  if (!block)
    return nullptr;
  List *grown = format(block, size, tag);
  grown->length = length;
  copyFew(grown->items, *list);
  if (tag == mixedTags)
    std::memcpy(grown->tagBytes(), list->tagBytes(), length);
  if (isMoved) {
    deallocate(list, list->blockSize);
  } else {
    retainItems(*list, 0, length);
    list->count -= countStep;
  }
  return grown;
}

[[gnu::noinline]] List *appendWithRoom(List *list, Value item) {
  List *grown = list->blockSize <= largestSmallBlock ? tryQuickGrowth(list, item) : nullptr;
  list = grown ? grown : makeRoom(list, 0, 1, tagOf(item));
  list->store(list->length++, item);
  return list;
}

} // namespace

[[gnu::noinline]] List *newList(int64_t capacity, Tag tag) {
  checkLength(capacity);
  const size_t size = blockSizeFor(capacity, tag);
  return format(allocate(size), size, tag);
}

List *listOf(std::span<const Value> items) {
  const uint64_t first = items.empty() ? static_cast<uint64_t>(Tag::Integer) : items.front().tag;
  uint64_t differences = 0;
  for (const Value item : items)
    differences |= item.tag ^ first;
  List *list = newList(std::ssize(items), differences ? mixedTags : static_cast<Tag>(first));
  list->length = std::ssize(items);
  std::ranges::transform(items, list->items, &Value::bits);
  if (differences)
    std::ranges::transform(items, list->tagBytes(), &Value::tag);
  return list;
}

Tag commonTag(const List &list) {
  if (list.length == 0)
    return Tag::Integer;
  if (hasUniformTag(list))
    return static_cast<Tag>(list.tags);
  const uint8_t *tags = list.tagBytes();
  if (tags[0] != tags[list.length - 1])
    return mixedTags;
  return std::memcmp(tags, tags + 1, list.length - 1) == 0 ? static_cast<Tag>(*tags) : mixedTags;
}

List *stacc_list_new(int64_t capacity, int64_t tag) {
  // The common case makes no call, so it saves no registers.
  constexpr uint64_t mostInSmallBlock = (largestSmallBlock - sizeof(List)) / sizeof(uint64_t);
  const auto itemTag = static_cast<Tag>(tag);
  if (itemTag != mixedTags && static_cast<uint64_t>(capacity) <= mostInSmallBlock) [[likely]] {
    const size_t size = blockSizeFor(capacity, itemTag);
    if (void *block = tryAllocate(size)) [[likely]]
      return format(block, size, itemTag);
  }
  return newList(capacity, itemTag);
}

List *stacc_list_shrink(List *list) {
  if (!isUnique(list))
    return stacc_list_unshare(list);
  const Tag tag = commonTag(*list);
  if (tag != mixedTags)
    list->tags = static_cast<uintptr_t>(tag);
  const bool shrinks = list->blockSize > largestSmallBlock && list->length < list->capacity / 2;
  return shrinks ? relocate(list, 0, 0, tag) : list;
}

List *stacc_list_unshare(List *list) {
  if (List *copy = tryQuickCopy(list))
    return copy;
  list = claim(list);
  return isUnique(list) ? list : relocate(list, 0, 0, commonTag(*list));
}

List *stacc_list_set(List *list, int64_t index, Value item) {
  // Code that is not optimised leaves even this case to the runtime.
  if (!isUnique(list) || list->tags != item.tag || mayBeCounted(item.tag))
    return setWithRoom(list, index, item);
  list->items[index] = item.bits;
  return list;
}

List *stacc_list_peek_row(List *table, int64_t index) {
  return hasPosition(table, index) ? asList(retain(table->at(index))) : newList(0, Tag::Integer);
}

List *stacc_list_take_row(List *table, int64_t index) {
  if (!hasPosition(table, index))
    return newList(0, Tag::Integer);
  return reinterpret_cast<List *>(std::exchange(table->items[index], vacancy));
}

List *stacc_list_put_row(List *table, int64_t index, List *row) {
  if (hasPosition(table, index))
    return stacc_list_set(table, index, toValue(row));
  release(toValue(row));
  return table;
}

List *stacc_list_append(List *list, Value item) {
  if (!isUnique(list) || roomAfter(list) <= 0 || !canHold(list, item))
    return appendWithRoom(list, item);
  list->store(list->length++, item);
  return list;
}

List *stacc_list_prepend(List *list, Value item) {
  list = makeRoom(list, 1, 0, tagOf(item));
  moveStart(list, -1);
  list->store(0, item);
  return list;
}

List *stacc_list_insert(List *list, int64_t index, Value item) {
  const int64_t following = list->length - index;
  if (index < following) {
    list = stacc_list_prepend(list, item);
    copyItems(list, 0, *list, 1, index);
  } else {
    list = stacc_list_append(list, item);
    copyItems(list, index + 1, *list, index, following);
  }
  list->store(index, item);
  return list;
}

List *stacc_list_concat(List *left, List *right) {
  if (left->length == 0 || right->length == 0) {
    const bool keepsLeft = right->length == 0;
    release(toValue(keepsLeft ? right : left));
    return keepsLeft ? left : right;
  }
  if (isUnique(left) && left->tags == right->tags && hasUniformTag(*left) &&
      !mayBeCounted(left->tags) && right->length <= std::min(longestQuickCopy, roomAfter(left))) {
    copyFew(left->items + left->length, *right);
    left->length += right->length;
    release(toValue(right));
    return left;
  }
  left = claim(left);
  right = claim(right);
  const int64_t leftLength = left->length;
  const int64_t rightLength = right->length;
  const bool leftIsCheaper =
      isUnique(left) && (leftLength >= rightLength || roomAfter(left) >= rightLength);
  if (isUnique(right) && !leftIsCheaper) {
    right = makeRoom(right, leftLength, 0, commonTag(*left));
    moveStart(right, -leftLength);
    transfer(right, 0, left);
    return right;
  }
  left = makeRoom(left, 0, rightLength, commonTag(*right));
  transfer(left, leftLength, right);
  left->length += rightLength;
  return left;
}

List *stacc_list_slice(List *list, int64_t first, int64_t end) {
  end = std::min(end, list->length);
  first = std::min(first, end);
  return slice(list, first, end - first);
}

List *stacc_list_range(int64_t first, int64_t count) {
  List *list = newList(count, Tag::Integer);
  list->length = count;
  auto next = static_cast<uint64_t>(first);
  for (uint64_t &slot : list->payloads())
    slot = next++;
  return list;
}

List *stacc_list_fill(int64_t count, Value item) {
  List *list = newList(count, tagOf(item));
  list->length = count;
  std::ranges::fill(list->payloads(), item.bits);
  if (isCounted(item))
    asObject(item)->count += count * countStep;
  return list;
}

} // namespace stacc::rt
