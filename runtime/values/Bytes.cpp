#include "runtime/values/Bytes.h"

#include "runtime/host/Error.h"
#include "runtime/values/Room.h"
#include "runtime/values/String.h"

#include <cstring>
#include <numeric>

namespace stacc::rt {
namespace {

/// Empty bytes are mostly made to be added to.
constexpr int64_t firstCapacity = 24;

uint8_t *storageOf(Bytes *bytes) { return reinterpret_cast<uint8_t *>(bytes + 1); }
int64_t roomBefore(Bytes *bytes) { return bytes->items - storageOf(bytes); }
int64_t roomAfter(const Bytes *bytes) { return bytes->capacity - bytes->length; }
size_t blockSizeWith(int64_t room) { return roundToGranule(sizeof(Bytes) + room); }

/// Lays out `length` items over all of a block, with `before` bytes of room ahead of them.
Bytes *format(void *block, size_t blockSize, int64_t before, int64_t length) {
  auto *bytes = static_cast<Bytes *>(block);
  const auto capacity = static_cast<int64_t>(blockSize - sizeof(Bytes)) - before;
  // Generated code appends for as long as there is capacity.
  *bytes = {{{countStep}, length, storageOf(bytes) + before, std::min(capacity, maxLength)},
            {blockSize}};
  return bytes;
}

void moveItems(uint8_t *to, const uint8_t *from, int64_t count) {
  heap.itemsCopied += count;
  std::memmove(to, from, count);
}

/// Shows `count` items from `first` on, which is negative to take up room at the start.
void narrow(Bytes *bytes, int64_t first, int64_t count) {
  bytes->items += first;
  bytes->length = count;
  if (!isView(bytes))
    bytes->capacity -= first;
}

/// Consumes bytes. If they are a view that alone keeps its owner alive, gives the owner instead.
Bytes *claim(Bytes *bytes) {
  if (!isUniqueView(bytes) || !isUnique(bytes->owner)) [[likely]]
    return bytes;
  Bytes *owner = bytes->owner;
  narrow(owner, bytes->items - owner->items, bytes->length);
  deallocate(bytes, sizeof(Bytes));
  return owner;
}

/// Consumes bytes, and gives unique ones with that much room.
Bytes *relocate(Bytes *bytes, int64_t before, int64_t after) {
  const int64_t length = bytes->length;
  const size_t size = blockSizeWith(before + length + after);
  if (isUnique(bytes) && before == roomBefore(bytes)) {
    heap.itemsCopied += length;
    return format(reallocate(bytes, bytes->blockSize, size), size, before, length);
  }
  Bytes *moved = format(allocate(size), size, before, length);
  moveItems(moved->items, bytes->items, length);
  release(toValue(bytes));
  return moved;
}

/// Consumes bytes, and gives unique ones with room for that many more.
Bytes *makeRoom(Bytes *bytes, int64_t before, int64_t after) {
  bytes = claim(bytes);
  checkLength(bytes->length + before + after);
  // A copy of shared bytes may well never grow again.
  if (!isUnique(bytes))
    return relocate(bytes, before, after);
  if (before <= roomBefore(bytes) && after <= roomAfter(bytes)) [[likely]]
    return bytes;
  return relocate(bytes, roomAtEnd(bytes->length, before, roomBefore(bytes)),
                  roomAtEnd(bytes->length, after, roomAfter(bytes)));
}

/// Consumes bytes, and gives unique ones with `count` unset items before position `index`.
Bytes *openGap(Bytes *bytes, int64_t index, int64_t count) {
  const int64_t following = bytes->length - index;
  if (index < following) {
    bytes = makeRoom(bytes, count, 0);
    narrow(bytes, -count, bytes->length + count);
    moveItems(bytes->items, bytes->items + count, index);
  } else {
    bytes = makeRoom(bytes, 0, count);
    bytes->length += count;
    moveItems(bytes->items + index + count, bytes->items + index, following);
  }
  return bytes;
}

[[gnu::noinline]] Bytes *joinAnyBytes(Bytes *left, Bytes *right) {
  left = claim(left);
  right = claim(right);
  const bool keepsRight =
      left->length == 0 || (isUnique(right) && (!isUnique(left) || left->length < right->length));
  Bytes *kept = keepsRight ? right : left;
  Bytes *added = keepsRight ? left : right;
  if (added->length > 0) {
    const int64_t index = keepsRight ? 0 : kept->length;
    kept = openGap(kept, index, added->length);
    moveItems(kept->items + index, added->items, added->length);
  }
  release(toValue(added));
  return kept;
}

} // namespace

Bytes *newBytes(int64_t capacity) {
  checkLength(capacity);
  const size_t size = blockSizeWith(capacity);
  return format(allocate(size), size, 0, 0);
}

Bytes *makeBytes(std::string_view content) {
  Bytes *bytes = newBytes(std::ssize(content));
  bytes->length = std::ssize(content);
  std::ranges::copy(content, reinterpret_cast<char *>(bytes->items));
  return bytes;
}

Bytes *stacc_bytes_zeros(int64_t count) {
  if (count < 0) {
    fail("{0} is out of range: {word} takes a count from 0 up", integerValue(count));
    return nullptr;
  }
  return count == 0 ? newBytes(firstCapacity) : stacc_bytes_fill(count, 0);
}

Bytes *stacc_bytes_fill(int64_t count, int64_t item) {
  Bytes *bytes = newBytes(count);
  bytes->length = count;
  std::memset(bytes->items, static_cast<int>(item), count);
  return bytes;
}

Bytes *stacc_bytes_new(int64_t capacity) {
  // Generated code adds a character by storing a whole word.
  return newBytes(std::min(capacity + int64_t{sizeof(uint64_t)}, std::max(capacity, maxLength)));
}

Bytes *stacc_bytes_shrink(Bytes *bytes) {
  bytes = stacc_bytes_unshare(bytes);
  const bool shrinks = bytes->blockSize > largestSmallBlock && bytes->length < bytes->capacity / 2;
  return shrinks ? relocate(bytes, 0, 0) : bytes;
}

Bytes *stacc_bytes_unshare(Bytes *bytes) { return makeRoom(bytes, 0, 0); }

Bytes *stacc_bytes_reserve(Bytes *bytes, int64_t room) { return makeRoom(bytes, 0, room); }

Str stacc_buffered_text(Bytes *buffer) {
  const std::string_view view = buffer->view();
  Str text{};
  if (view.size() > shortCapacity) {
    text = makeString(view);
  } else {
    // A buffer always has room for a word.
    const char *start = view.data();
    const uint64_t bytes = eightBytesAt(start) & ~(UINT64_MAX << 8 * view.size());
    const bool isAscii = (bytes & everyByte * 0x80) == 0;
    text = shortString(bytes, view.size(), isAscii ? view.size() : countCharacters(view));
  }
  release(toValue(buffer));
  return text;
}

Bytes *stacc_bytes_set(Bytes *bytes, int64_t index, int64_t item) {
  bytes = stacc_bytes_unshare(bytes);
  bytes->items[index] = static_cast<uint8_t>(item);
  return bytes;
}

Bytes *stacc_bytes_append(Bytes *bytes, int64_t item) {
  if (!isUnique(bytes) || roomAfter(bytes) == 0)
    bytes = makeRoom(bytes, 0, 1);
  bytes->items[bytes->length++] = static_cast<uint8_t>(item);
  return bytes;
}

Bytes *stacc_bytes_prepend(Bytes *bytes, int64_t item) {
  return stacc_bytes_insert(bytes, 0, item);
}

Bytes *stacc_bytes_insert(Bytes *bytes, int64_t index, int64_t item) {
  bytes = openGap(bytes, index, 1);
  bytes->items[index] = static_cast<uint8_t>(item);
  return bytes;
}

Bytes *stacc_bytes_concat(Bytes *left, Bytes *right) {
  if (!isUnique(left) || roomAfter(left) < right->length)
    return joinAnyBytes(left, right);
  copyText(reinterpret_cast<char *>(left->items + left->length), right->view());
  left->length += right->length;
  heap.itemsCopied += right->length;
  release(toValue(right));
  return left;
}

Bytes *stacc_bytes_slice(Bytes *bytes, int64_t first, int64_t end) {
  end = std::min(end, bytes->length);
  first = std::min(first, end);
  const int64_t count = end - first;
  if (count == bytes->length)
    return bytes;
  bytes = claim(bytes);
  if (isUnique(bytes)) {
    narrow(bytes, first, count);
    return isMostlyEmpty(count, bytes->blockSize) ? relocate(bytes, 0, 0) : bytes;
  }

  Bytes *owner = isView(bytes) ? bytes->owner : bytes;
  Bytes *part = nullptr;
  if (count > largestCopiedText &&
      deservesView(owner, owner->length, count, end == bytes->length)) {
    if (isUniqueView(bytes)) {
      narrow(bytes, first, count);
      return bytes;
    }
    part = static_cast<Bytes *>(allocate(sizeof(Bytes)));
    *part = {{{countStep | viewBit}, count, bytes->items + first, 0}, {}};
    part->owner = asBytes(retain(toValue(owner)));
  } else {
    part = newBytes(count);
    part->length = count;
    moveItems(part->items, bytes->items + first, count);
  }
  release(toValue(bytes));
  return part;
}

} // namespace stacc::rt
