// The memory layouts that generated code reads and writes directly. Everything else about a value
// is private to the runtime.
#pragma once

#include <cstdint>

namespace stacc::rt {

/// Tags from String up may point at a counted object. Unbound marks a name with no value.
enum class Tag : uint8_t {
  Unbound,
  Integer,
  Float,
  Ident,
  String,
  List,
  Dict,
  Block,
  Record,
  Bytes,
  Big
};

/// Passed and returned in two registers.
struct Value {
  uint64_t tag;
  uint64_t bits;
};

/// An ident names a variable of one file, but equals every ident of the same spelling. So its low
/// half is the index of its name, and its high half its symbol: the first name with that spelling.
inline constexpr unsigned symbolShift = 32;
constexpr uint64_t identBits(uint32_t name, uint32_t symbol) {
  return uint64_t{symbol} << symbolShift | name;
}
constexpr uint32_t nameOfIdent(uint64_t bits) { return static_cast<uint32_t>(bits); }
constexpr uint32_t symbolOfIdent(uint64_t bits) {
  return static_cast<uint32_t>(bits >> symbolShift);
}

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
  /// How many items fit from `items` on; zero in a view. Both of these stop at UINT32_MAX.
  uint32_t capacity;
  uint32_t blockSize;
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

/// A record with fields. One tag byte for each field starts at `recordTagsOffset`, and their 64-bit
/// payloads at `recordFieldsOffset`, so code that knows a field's type never looks at its tag.
struct Record : Object {
  /// The index of its declaration in the program.
  uint16_t type;
  uint8_t size;
  /// There are `size` of these, so they may run on past the struct.
  Tag firstTags[5];
};
inline constexpr uint64_t maxRecordFields = 64;
inline constexpr uint64_t maxRecordTypes = uint64_t{1} << 16;
inline constexpr uint64_t recordTagsOffset = sizeof(Record) - sizeof(Record::firstTags);
constexpr uint64_t recordFieldsOffset(uint64_t size) { return (recordTagsOffset + size + 7) & -8; }
constexpr uint64_t recordBlockSize(uint64_t size) { return recordFieldsOffset(size) + 8 * size; }

/// A record with no fields is no object. As in a short string, the lowest of its bits is set.
inline constexpr unsigned emptyRecordShift = 8;
constexpr uint64_t emptyRecordBits(uint64_t type) { return type << emptyRecordShift | 1; }

/// Its length and the address of its items are where a list has them.
struct BytesHead : Object {
  int64_t length;
  uint8_t *items;
  /// How many bytes fit from `items` on.
  int64_t capacity;
};

/// The entries of a dict follow this, in the order in which their keys were added.
struct DictHead : Object {
  int64_t length;
  /// Entries so far, with removed ones among them.
  uint32_t used;
  /// A power of two.
  uint32_t capacity;
  /// The entry that the last search found; a `set` most often follows a look-up of its key.
  uint32_t lastFound;
  uint32_t slotMask;
};

inline constexpr unsigned entryKeyTagShift = 32;
inline constexpr unsigned entryValueTagShift = 56;
constexpr uint64_t entrySignature(uint32_t hash, Tag key, Tag value) {
  return hash | static_cast<uint64_t>(key) << entryKeyTagShift |
         static_cast<uint64_t>(value) << entryValueTagShift;
}
/// No two symbols have one hash. So code that guesses where an ident's entry is can confirm the key
/// and the type of the value by comparing the signature alone.
constexpr uint32_t hashOfSymbol(uint32_t symbol) { return symbol * 0x9E3779B1; }

struct DictEntry {
  uint64_t keyBits;
  uint64_t valueBits;
  /// The key's hash and both tags. Zero in an entry that was removed.
  uint64_t signature;

  [[nodiscard]] bool isRemoved() const { return signature == 0; }
  [[nodiscard]] uint32_t hash() const { return static_cast<uint32_t>(signature); }
  [[nodiscard]] Value key() const {
    return {static_cast<uint8_t>(signature >> entryKeyTagShift), keyBits};
  }
  [[nodiscard]] Value value() const { return {signature >> entryValueTagShift, valueBits}; }
};

struct List;
struct Bytes;
struct Big;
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
