#include "runtime/io/Encoding.h"

#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

struct KnownMark {
  std::string_view bytes;
  Encoding encoding;
};
constexpr KnownMark knownMarks[] = {{"\xEF\xBB\xBF", Encoding::Utf8},
                                    {"\xFF\xFE", Encoding::Utf16LittleEndian},
                                    {"\xFE\xFF", Encoding::Utf16BigEndian}};

constexpr char32_t replacementCharacter = 0xFFFD;
constexpr char32_t lastCharacter = 0x10FFFF;
constexpr char32_t firstHighSurrogate = 0xD800;
constexpr char32_t firstLowSurrogate = 0xDC00;
constexpr char32_t surrogatesOfEachKind = 0x400;

bool isHighSurrogate(char32_t unit) { return unit - firstHighSurrogate < surrogatesOfEachKind; }
bool isLowSurrogate(char32_t unit) { return unit - firstLowSurrogate < surrogatesOfEachKind; }
bool isSurrogate(char32_t unit) { return isHighSurrogate(unit) || isLowSurrogate(unit); }

} // namespace

ByteOrderMark findByteOrderMark(std::string_view bytes) {
  for (const KnownMark &mark : knownMarks)
    if (bytes.starts_with(mark.bytes))
      return {mark.encoding, mark.bytes.size()};
  return {Encoding::Utf8, 0};
}

bool isPartialByteOrderMark(std::string_view bytes) {
  return std::ranges::any_of(knownMarks, [&](const KnownMark &mark) {
    return bytes.size() < mark.bytes.size() && mark.bytes.starts_with(bytes);
  });
}

Transcoded transcodeUtf16(std::string_view bytes, Encoding encoding, Buffer &out) {
  const size_t high = encoding == Encoding::Utf16BigEndian ? 0 : 1;
  const auto unitAt = [&](size_t offset) -> char32_t {
    return static_cast<uint8_t>(bytes[offset + high]) << 8 |
           static_cast<uint8_t>(bytes[offset + 1 - high]);
  };
  Transcoded result{0, true};
  for (size_t &offset = result.consumed; offset + 2 <= bytes.size(); offset += 2) {
    char32_t character = unitAt(offset);
    if (isHighSurrogate(character) && offset + 4 > bytes.size())
      break;
    if (isHighSurrogate(character) && isLowSurrogate(unitAt(offset + 2))) {
      offset += 2;
      character = 0x10000 + (character - firstHighSurrogate) * surrogatesOfEachKind +
                  (unitAt(offset) - firstLowSurrogate);
    } else if (isSurrogate(character)) {
      character = replacementCharacter;
      result.wellFormed = false;
    }
    appendCharacter(out, character);
  }
  return result;
}

std::string_view decodeFile(std::string_view bytes, Buffer &scratch) {
  const ByteOrderMark mark = findByteOrderMark(bytes);
  const std::string_view content = from(bytes, mark.size);
  if (mark.encoding == Encoding::Utf8)
    return content;
  const Transcoded result = transcodeUtf16(content, mark.encoding, scratch);
  return result.wellFormed && result.consumed == content.size() ? scratch.view() : bytes;
}

size_t asciiPrefix(std::string_view bytes) {
  size_t size = 0;
  for (uint64_t word = 0; size + sizeof word <= bytes.size(); size += sizeof word) {
    std::memcpy(&word, bytes.data() + size, sizeof word);
    if (word & 0x8080808080808080)
      break;
  }
  while (size < bytes.size() && isAscii(bytes[size]))
    ++size;
  return size;
}

size_t validCharacterSize(std::string_view bytes) {
  const size_t size = characterSize(bytes.front());
  if (isContinuation(bytes.front()) || size > longestCharacter || size > bytes.size() ||
      !std::ranges::all_of(slice(bytes, 1, size), isContinuation))
    return 0;
  const char *next = bytes.data();
  const char32_t character = decodeNext(next);
  const bool isValid =
      encodedSize(character) == size && !isSurrogate(character) && character <= lastCharacter;
  return isValid ? size : 0;
}

size_t validUtf8Prefix(std::string_view bytes) {
  size_t valid = 0;
  while (valid < bytes.size()) {
    const std::string_view rest = from(bytes, valid);
    const size_t step = isAscii(rest.front()) ? asciiPrefix(rest) : validCharacterSize(rest);
    if (step == 0)
      break;
    valid += step;
  }
  return valid;
}

} // namespace stacc::rt
