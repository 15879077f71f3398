// The memory layouts that generated code reads and writes directly. Everything else about a value
// is private to the runtime.
#pragma once

#include <cstdint>

namespace stacc::rt {

/// Tags from String up may point at a counted object. Unbound marks a name with no value.
enum class Tag : uint8_t { Unbound, Integer, Float, Ident, String, List, Dict, Block };

/// Passed and returned in two registers. An ident's bits are the index of its name.
struct Value {
  uint64_t tag;
  uint64_t bits;
};

/// A count goes up by this much for each holder. Its lowest bit marks a view of another object's
/// storage, so `count == countStep` alone says that an object may be updated in place, and
/// `count < countStep` that it is dead.
inline constexpr int64_t countStep = 2;

/// The most items in a list, or characters in a string. More is `out of memory`.
inline constexpr int64_t maxLength = int64_t{1} << 32;

struct Object {
  int64_t count;
};

/// Items are always 64-bit payloads, so code that knows their type never looks at `tags`.
struct ListHead : Object {
  int64_t length;
  uint64_t *items;
  /// Below `uniformTagLimit`, the tag of every item (arbitrary when there are none). Otherwise
  /// the address of one tag byte for each item.
  uintptr_t tags;
  /// How many items fit from `items` on.
  int64_t capacity;
};
inline constexpr uintptr_t uniformTagLimit = 256;

/// A string: UTF-8, with each stray input byte held as a surrogate from U+DC80 to U+DCFF.
///
/// A string of up to seven bytes is always held in the bits themselves, so two of them are equal
/// exactly when their bits are. Bit 0 is then set, bits 1-3 count its bytes, bits 4-6 count its
/// characters, and bytes 1-7 are the text, padded with zeros. A longer one points at a StringHead.
enum class Str : uint64_t {};
inline constexpr uint64_t shortStringBit = 1;
inline constexpr unsigned shortSizeShift = 1;
inline constexpr unsigned shortLengthShift = 4;
inline constexpr unsigned shortTextShift = 8;
inline constexpr uint64_t shortCapacity = 7;

/// The text is ASCII exactly when `length == size`. Only then may generated code read `bytes`.
struct StringHead : Object {
  int64_t length;
  char *bytes;
  int64_t size;
};

/// A block value. `size` captured Values follow it. It holds no code address, so it outlives the
/// code that made it: `shape` is its block's index in the program.
struct Closure : Object {
  uint32_t shape;
  uint32_t size;
};

struct List;
struct Dict;

/// The one instance is the symbol `stacc_state`.
struct State {
  /// The data stack: values live in [floor, top), and must stay below `limit`.
  Value *top;
  Value *floor;
  Value *limit;
  /// A call whose frame lies below this address is a call stack overflow.
  uintptr_t callStackLimit;
  /// The running word, as an index into the image's sites. Set before each runtime call.
  uint64_t site;
  /// How many handlers wait. With none, an error is reported and never returns.
  int64_t handlers;
  /// Nonzero while an error travels to its handler. The failed call's result is then junk.
  uint64_t failing;
};

} // namespace stacc::rt
