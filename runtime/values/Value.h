// Making values, taking them apart, and counting their holders.
//
// Throughout the runtime, a function borrows its operands unless it says that it consumes them, and
// the caller owns the result. For `stacc_` functions, the tables of built-in words say which.
#pragma once

#include "runtime/Layout.h"
#include "runtime/memory/Memory.h"
#include "runtime/values/Inspect.h"

#include <algorithm>
#include <bit>

namespace stacc::rt {

extern "C" {
void stacc_destroy(Value value);
void stacc_retain(Value value);
void stacc_release(Value value);
int64_t stacc_closure_new(int64_t shape, int64_t size);
}

constexpr Tag tagOf(Value value) { return static_cast<Tag>(value.tag); }
constexpr Value makeValue(Tag tag, uint64_t bits) { return {static_cast<uint64_t>(tag), bits}; }
constexpr Value integerValue(int64_t number) { return makeValue(Tag::Integer, number); }
constexpr Value floatValue(double number) {
  return makeValue(Tag::Float, std::bit_cast<uint64_t>(number));
}
constexpr Value toValue(Str string) {
  return makeValue(Tag::String, static_cast<uint64_t>(string));
}
inline Value toValue(const List *list) {
  return makeValue(Tag::List, reinterpret_cast<uintptr_t>(list));
}
inline Value toValue(const Dict *dict) {
  return makeValue(Tag::Dict, reinterpret_cast<uintptr_t>(dict));
}

constexpr int64_t asInteger(Value value) { return static_cast<int64_t>(value.bits); }
constexpr double asFloat(Value value) { return std::bit_cast<double>(value.bits); }
constexpr Str asString(Value value) { return static_cast<Str>(value.bits); }
inline List *asList(Value value) { return reinterpret_cast<List *>(value.bits); }
inline Dict *asDict(Value value) { return reinterpret_cast<Dict *>(value.bits); }
inline Closure *asClosure(Value value) { return reinterpret_cast<Closure *>(value.bits); }
inline Object *asObject(Value value) { return reinterpret_cast<Object *>(value.bits); }

constexpr bool isNumber(Value value) {
  return tagOf(value) == Tag::Integer || tagOf(value) == Tag::Float;
}
/// A number of either kind, as a float.
constexpr double toFloat(Value number) {
  return tagOf(number) == Tag::Float ? asFloat(number) : static_cast<double>(asInteger(number));
}
constexpr int64_t toFlag(bool holds) { return holds ? -1 : 0; }

constexpr bool mayBeCounted(uint64_t tag) { return tag >= static_cast<uint64_t>(Tag::String); }
constexpr bool isCounted(Value value) {
  return mayBeCounted(value.tag) && (value.bits & shortStringBit) == 0;
}

inline constexpr int64_t viewBit = 1;
inline bool isUnique(const Object *object) { return object->count == countStep; }
inline bool isView(const Object *object) { return (object->count & viewBit) != 0; }
inline bool isUniqueView(const Object *object) { return object->count == (countStep | viewBit); }

inline Value retain(Value value) {
  if (isCounted(value))
    asObject(value)->count += countStep;
  return value;
}

/// Drops a holder. True if it was the last.
inline bool letGo(Value value) {
  return isCounted(value) && (asObject(value)->count -= countStep) < countStep;
}

inline void release(Value value) {
  if (letGo(value))
    stacc_destroy(value);
}

constexpr size_t closureBlockSize(size_t captureCount) {
  return sizeof(Closure) + captureCount * sizeof(Value);
}

/// As the word `type` spells it.
std::string_view typeName(Tag tag);

/// Stops the program if a list or a string of that length cannot exist.
inline void checkLength(uint64_t length) {
  if (length > maxLength) [[unlikely]]
    outOfMemory();
}

/// The spare room to give a sequence that has outgrown its block.
constexpr int64_t growthFor(int64_t size) { return (size < 65536 ? size : size / 2) + 4; }

/// The room to leave at one end of a sequence that moves to grow. An end that is not growing keeps
/// some of what it has, or growing at alternate ends would move it every time.
constexpr int64_t roomAtEnd(int64_t size, int64_t needed, int64_t present) {
  return needed > 0 ? std::max(needed, growthFor(size)) : std::min(present, size / 2 + 1);
}

/// Whether a sequence that has lost items should move to a smaller block.
constexpr bool isMostlyEmpty(size_t usedBytes, size_t blockSize) {
  return blockSize > largestSmallBlock && usedBytes < blockSize / 4;
}

} // namespace stacc::rt
