// Steps through the runtime's own text, which is always well-formed.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace stacc::rt {

inline constexpr size_t longestCharacter = 4;
/// An input byte that is not UTF-8 is held as this code point plus the byte.
inline constexpr char32_t strayByteBase = 0xDC00;

constexpr bool isContinuation(char byte) { return (byte & 0xC0) == 0x80; }
constexpr bool isAscii(char byte) { return (byte & 0x80) == 0; }

/// In bytes, from the character's first.
constexpr size_t characterSize(char lead) {
  return isAscii(lead) ? 1 : std::countl_one(static_cast<uint8_t>(lead));
}

constexpr size_t encodedSize(char32_t character) {
  return 1 + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
}

/// Reads one character, and moves past it.
inline char32_t decodeNext(const char *&text) {
  const char lead = *text++;
  if (isAscii(lead))
    return lead;
  const size_t size = characterSize(lead);
  char32_t character = lead & (0x7F >> size);
  for (size_t i = 1; i < size; ++i)
    character = character << 6 | (*text++ & 0x3F);
  return character;
}

/// Writes one character, and gives the end of it.
inline char *encode(char32_t character, char *out) {
  const size_t size = encodedSize(character);
  for (size_t i = size - 1; i > 0; --i, character >>= 6)
    out[i] = static_cast<char>(0x80 | (character & 0x3F));
  *out = static_cast<char>(size == 1 ? character : character | 0xFF00 >> size);
  return out + size;
}

inline int64_t countCharacters(std::string_view text) {
  // Eight bytes at a time: each continuation leaves a 1 in its byte, and the product adds them up.
  constexpr uint64_t ones = 0x0101010101010101;
  int64_t count = 0;
  for (uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    __builtin_memcpy(&word, text.data(), sizeof word);
    count += static_cast<int64_t>(sizeof word - ((word >> 7 & ~word >> 6 & ones) * ones >> 56));
  }
  return count + std::ranges::count_if(text, [](char byte) { return !isContinuation(byte); });
}

inline const char *skipCharacters(const char *text, int64_t count) {
  for (; count > 0; --count)
    text += characterSize(*text);
  return text;
}

inline const char *skipCharactersBack(const char *text, int64_t count) {
  while (count > 0)
    count -= isContinuation(*--text) ? 0 : 1;
  return text;
}

template <typename Visit>
void forEachCharacter(std::string_view text, Visit visit) {
  for (const char *next = text.data(), *end = next + text.size(); next != end;)
    visit(decodeNext(next));
}

/// As `substr`, for a range that is known to be inside the text.
constexpr std::string_view slice(std::string_view text, size_t first, size_t end) {
  return {text.data() + first, end - first};
}
constexpr std::string_view from(std::string_view text, size_t first) {
  return slice(text, first, text.size());
}

/// At most `limit` bytes from the start, without half a character at the end.
constexpr std::string_view cutShort(std::string_view text, size_t limit) {
  if (text.size() <= limit)
    return text;
  while (limit > 0 && isContinuation(text[limit]))
    --limit;
  return slice(text, 0, limit);
}

} // namespace stacc::rt
