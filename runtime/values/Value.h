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
double stacc_big_to_float(Big *big);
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
inline Value toValue(const Bytes *bytes) {
  return makeValue(Tag::Bytes, reinterpret_cast<uintptr_t>(bytes));
}
inline Value toValue(const Big *big) {
  return makeValue(Tag::Big, reinterpret_cast<uintptr_t>(big));
}

constexpr int64_t asInteger(Value value) { return static_cast<int64_t>(value.bits); }
constexpr double asFloat(Value value) { return std::bit_cast<double>(value.bits); }
constexpr Str asString(Value value) { return static_cast<Str>(value.bits); }
inline List *asList(Value value) { return reinterpret_cast<List *>(value.bits); }
inline Dict *asDict(Value value) { return reinterpret_cast<Dict *>(value.bits); }
inline Bytes *asBytes(Value value) { return reinterpret_cast<Bytes *>(value.bits); }
inline Big *asBig(Value value) { return reinterpret_cast<Big *>(value.bits); }
inline Closure *asClosure(Value value) { return reinterpret_cast<Closure *>(value.bits); }
inline Object *asObject(Value value) { return reinterpret_cast<Object *>(value.bits); }

constexpr bool isNumber(Value value) {
  return tagOf(value) == Tag::Integer || tagOf(value) == Tag::Float || tagOf(value) == Tag::Big;
}
/// A number of any kind, as a float.
inline double toFloat(Value number) {
  if (tagOf(number) == Tag::Big)
    return stacc_big_to_float(asBig(number));
  return tagOf(number) == Tag::Float ? asFloat(number) : static_cast<double>(asInteger(number));
}
constexpr int64_t toFlag(bool holds) { return holds ? -1 : 0; }

constexpr bool mayBeCounted(uint64_t tag) { return tag >= static_cast<uint64_t>(Tag::String); }
constexpr bool isCounted(Value value) {
  return mayBeCounted(value.tag) && (value.bits & shortStringBit) == 0;
}

/// Fills the place of an item or a field that was moved out. No tag takes it for a counted object.
inline constexpr uint64_t vacancy = shortStringBit;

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
std::string_view typeName(Value value);

/// Stops the program if a list or a string of that length cannot exist.
inline void checkLength(uint64_t length) {
  if (length > maxLength) [[unlikely]]
    outOfMemory();
}

} // namespace stacc::rt
