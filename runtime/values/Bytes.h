// Bytes. They are laid out as a list is: one block, with spare room at both ends of its items, or a
// view of another's.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

struct Bytes : BytesHead {
  union {
    size_t blockSize;
    /// Of a view. It is never a view itself.
    Bytes *owner;
  };

  [[nodiscard]] std::span<uint8_t> span() const { return {items, items + length}; }
  [[nodiscard]] std::string_view view() const {
    return {reinterpret_cast<const char *>(items), static_cast<size_t>(length)};
  }
};

/// Empty, with room for at least `capacity` items.
Bytes *newBytes(int64_t capacity);
Bytes *makeBytes(std::string_view content);

constexpr bool isByte(Value item) { return tagOf(item) == Tag::Integer && item.bits <= UINT8_MAX; }

extern "C" {
Bytes *stacc_bytes_zeros(int64_t count);
Bytes *stacc_bytes_fill(int64_t count, int64_t item);
Bytes *stacc_bytes_new(int64_t capacity);
Bytes *stacc_bytes_shrink(Bytes *bytes);
Bytes *stacc_bytes_unshare(Bytes *bytes);
Bytes *stacc_bytes_reserve(Bytes *bytes, int64_t room);
Str stacc_buffered_text(Bytes *buffer);
Bytes *stacc_bytes_set(Bytes *bytes, int64_t index, int64_t item);
Bytes *stacc_bytes_append(Bytes *bytes, int64_t item);
Bytes *stacc_bytes_prepend(Bytes *bytes, int64_t item);
Bytes *stacc_bytes_insert(Bytes *bytes, int64_t index, int64_t item);
Bytes *stacc_bytes_concat(Bytes *left, Bytes *right);
Bytes *stacc_bytes_slice(Bytes *bytes, int64_t first, int64_t end);
}

} // namespace stacc::rt
