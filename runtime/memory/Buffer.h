// Growable arrays for work in progress.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>

namespace stacc::rt {

/// The untyped half of a Vector.
class VectorBase {
public:
  VectorBase(const VectorBase &) = delete;
  VectorBase &operator=(const VectorBase &) = delete;

protected:
  VectorBase(char *local, size_t localBytes) : start(local), room(localBytes) {}
  ~VectorBase() {
    if (onHeap)
      discard();
  }
  void grow(size_t extraBytes);
  void discard();

  char *start;
  size_t used = 0;
  size_t room;
  bool onHeap = false;
};

/// Starts on the C stack and moves to the runtime's heap, where `recover` finds it if its owner is
/// abandoned. So none may be kept across a run of a program.
template <typename T>
class Vector : VectorBase {
  static_assert(std::is_trivially_copyable_v<T>);

public:
  Vector() : VectorBase(local, sizeof local) {}

  [[nodiscard]] T *data() const { return reinterpret_cast<T *>(start); }
  [[nodiscard]] size_t size() const { return used / sizeof(T); }
  [[nodiscard]] bool empty() const { return used == 0; }
  [[nodiscard]] T &back() const { return data()[size() - 1]; }
  [[nodiscard]] std::span<T> span() const { return {data(), size()}; }

  /// Adds that many items, which the caller fills in.
  T *extend(size_t count) {
    const size_t bytes = count * sizeof(T);
    if (bytes > room - used)
      grow(bytes);
    used += bytes;
    return reinterpret_cast<T *>(start + used - bytes);
  }
  void push(T item) { *extend(1) = item; }
  void pop() { used -= sizeof(T); }
  void truncate(size_t count) { used = count * sizeof(T); }

private:
  alignas(T) char local[256];
};

class Buffer : public Vector<char> {
public:
  [[nodiscard]] std::string_view view() const { return {data(), size()}; }
  /// The text with a NUL after it.
  const char *cString() {
    push('\0');
    pop();
    return data();
  }
  Buffer &operator<<(std::string_view text) {
    if (!text.empty())
      std::memcpy(extend(text.size()), text.data(), text.size());
    return *this;
  }
  Buffer &repeat(char byte, size_t count) {
    std::memset(extend(count), byte, count);
    return *this;
  }
  Buffer &operator<<(char byte) {
    push(byte);
    return *this;
  }
};

} // namespace stacc::rt
