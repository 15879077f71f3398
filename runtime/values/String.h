// Strings. A long one is laid out as a list is: one block, with spare room at both ends of its
// text, or a view of another's. StringIndex.h finds the characters of one that is not ASCII.
#pragma once

#include "runtime/memory/Buffer.h"
#include "runtime/values/Utf8.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

static_assert(std::endian::native == std::endian::little, "short strings are read as bytes");

class StringIndex;

/// `bytes` is null while the index holds the text instead, so reach it through Text.
struct String : StringHead {
  union {
    /// Generated code reads it, just after the head.
    size_t blockSize;
    /// Of a view. It is never a view itself.
    String *owner;
  };
  union {
    /// Null until it is needed.
    StringIndex *index;
    /// Of a view: how many of its owner's characters come before it.
    int64_t start;
  };

  char *storage() { return reinterpret_cast<char *>(this + 1); }
};

inline constexpr Str emptyString{shortStringBit};
/// A one in each byte of a word.
inline constexpr uint64_t everyByte = UINT64_MAX / UINT8_MAX;

constexpr uint64_t bitsOf(Str string) { return static_cast<uint64_t>(string); }
constexpr bool isShort(Str string) { return (bitsOf(string) & shortStringBit) != 0; }
constexpr size_t shortSize(Str string) { return bitsOf(string) >> shortSizeShift & shortCapacity; }
/// From text whose first byte is lowest.
constexpr Str shortString(uint64_t text, uint64_t size, uint64_t length) {
  return Str{text << shortTextShift | length << shortLengthShift | size << shortSizeShift |
             shortStringBit};
}

/// With its first byte lowest, and zeros after its last.
constexpr uint64_t shortText(Str string) { return bitsOf(string) >> shortTextShift; }
/// Such a string is worked on in a register, all its characters at once.
constexpr bool isShortAscii(Str string) {
  return isShort(string) && (shortText(string) & everyByte * 0x80) == 0;
}
/// The same size and length, with other text.
constexpr Str withShortText(Str string, uint64_t text) {
  return Str{text << shortTextShift | static_cast<uint8_t>(bitsOf(string))};
}
constexpr Str asciiCharacter(uint8_t byte) { return shortString(byte, 1, 1); }
constexpr bool isAsciiCharacter(Str string) {
  return withShortText(string, 0) == asciiCharacter(0);
}
/// Orders short strings. The text becomes the high bytes, above the size that breaks a tie.
constexpr uint64_t rankOfShort(Str string) {
  return __builtin_bswap64(shortText(string)) | shortSize(string);
}

inline Str toStr(const String *string) { return Str{reinterpret_cast<uintptr_t>(string)}; }
/// A long string as it is, perhaps without its bytes.
inline String *storedString(Str string) { return reinterpret_cast<String *>(string); }
void restoreBytes(String *string);
inline String *longString(Str string) {
  String *stored = storedString(string);
  if (!stored->bytes) [[unlikely]]
    restoreBytes(stored);
  return stored;
}

inline int64_t lengthOf(Str string) {
  return isShort(string) ? static_cast<int64_t>(bitsOf(string) >> shortLengthShift & shortCapacity)
                         : storedString(string)->length;
}

/// The bytes of a string of either kind, for as long as this and the string both live.
class Text : public std::string_view {
public:
  explicit Text(Str string) : string(string) {
    std::string_view &view = *this;
    if (isShort(string))
      view = {reinterpret_cast<const char *>(&this->string) + 1, shortSize(string)};
    else
      view = {longString(string)->bytes, static_cast<size_t>(storedString(string)->size)};
  }
  Text(const Text &) = delete;
  Text &operator=(const Text &) = delete;

  [[nodiscard]] int64_t characters() const { return lengthOf(string); }
  [[nodiscard]] bool isAllAscii() const { return characters() == std::ssize(*this); }
  /// How many characters a part of this text has.
  [[nodiscard]] int64_t charactersIn(std::string_view part) const {
    return isAllAscii() ? std::ssize(part) : countCharacters(part);
  }

private:
  Str string;
};

/// Up to eight bytes, with the first lowest. It reads nothing outside them.
inline uint64_t packBytes(std::string_view text) {
  const size_t size = text.size();
  if (size >= sizeof(uint32_t)) {
    uint32_t low = 0;
    uint32_t high = 0;
    std::memcpy(&low, text.data(), sizeof low);
    std::memcpy(&high, text.data() + size - sizeof high, sizeof high);
    return low | uint64_t{high} << 8 * (size - sizeof high);
  }
  const auto placed = [&](size_t i) { return uint64_t{static_cast<uint8_t>(text[i])} << 8 * i; };
  return size == 0 ? 0 : placed(0) | placed(size / 2) | placed(size - 1);
}

inline uint64_t eightBytesAt(const char *text) {
  uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  return bytes;
}

/// As `==`, but text of the size of a long word takes no call.
inline bool isSameText(std::string_view left, std::string_view right) {
  if (left.size() != right.size())
    return false;
  const size_t last = left.size() - sizeof(uint64_t);
  if (last > 2 * sizeof(uint64_t))
    return left == right;
  const auto differences = [&](size_t offset) {
    return eightBytesAt(left.data() + offset) ^ eightBytesAt(right.data() + offset);
  };
  return (differences(0) | differences(last / 2) | differences(last)) == 0;
}

Str makeLongString(std::string_view text, int64_t length);
/// From text in the runtime's own form. For anything from outside, see Transcode.h.
inline Str makeString(std::string_view text, int64_t length) {
  return text.size() > shortCapacity ? makeLongString(text, length)
                                     : shortString(packBytes(text), text.size(), length);
}
inline Str makeString(std::string_view text) { return makeString(text, countCharacters(text)); }
/// A long string whose bytes the caller fills in.
String *newString(size_t size, int64_t length);

/// Consumes a string, and gives what is left without that text at its start and at its end.
Str dropEnds(Str string, std::string_view start, std::string_view end);

/// Copies text that does not overlap where it goes, and gives the end. A few bytes take no call.
inline char *copyText(char *out, std::string_view text) {
  const size_t size = text.size();
  const auto copyEnds = [&](auto piece) {
    std::memcpy(out, text.data(), sizeof piece);
    std::memcpy(out + size - sizeof piece, text.data() + size - sizeof piece, sizeof piece);
  };
  if (size > 2 * sizeof(uint64_t)) {
    std::memcpy(out, text.data(), size);
  } else if (size >= sizeof(uint64_t)) {
    copyEnds(uint64_t{});
  } else if (size >= sizeof(uint32_t)) {
    copyEnds(uint32_t{});
  } else if (size > 0) {
    copyEnds(char{});
    out[size / 2] = text[size / 2];
  }
  return out + size;
}

/// Makes a string of a known size in place: `fill` is given where to write it.
template <typename Fill>
Str buildString(size_t size, int64_t length, Fill fill) {
  if (size > shortCapacity) {
    String *string = newString(size, length);
    fill(string->bytes);
    return toStr(string);
  }
  uint64_t text = 0;
  fill(reinterpret_cast<char *>(&text));
  return shortString(text, size, length);
}

inline Str retain(Str string) { return asString(retain(toValue(string))); }
inline void release(Str string) { release(toValue(string)); }

inline void appendCharacter(Buffer &out, char32_t character) {
  encode(character, out.extend(encodedSize(character)));
}

extern "C" {
Str stacc_string_at(Str string, int64_t index);
Str stacc_string_set(Str string, int64_t index, Str character);
Str stacc_string_concat(Str string, Str suffix);
Str stacc_string_add(Str left, Str right);
Str stacc_string_prepend(Str string, Str prefix);
Str stacc_string_insert(Str string, int64_t index, Str piece);
Str stacc_string_slice(Str string, int64_t first, int64_t end);
int64_t stacc_string_slice_equal(Str string, int64_t first, int64_t end, Str other);
int64_t stacc_decode_character(Str character);
Str stacc_encode_character(int64_t codePoint);
}

} // namespace stacc::rt
