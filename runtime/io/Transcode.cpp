#include "runtime/io/Transcode.h"

#include "runtime/io/Encoding.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// Where the next stray byte is held, or `npos`. Only surrogates start with these two bytes.
size_t findStrayByte(std::string_view text) {
  size_t offset = text.find('\xED');
  while (offset != std::string_view::npos && offset + 2 < text.size() &&
         (text[offset + 1] & 0xFE) != 0xB2)
    offset = text.find('\xED', offset + 1);
  return offset != std::string_view::npos && offset + 2 < text.size() ? offset
                                                                      : std::string_view::npos;
}

} // namespace

Str stringFromBytes(std::string_view bytes) {
  const size_t ascii = asciiPrefix(bytes);
  const std::string_view rest = from(bytes, ascii);
  if (validUtf8Prefix(rest) == rest.size())
    return makeString(bytes, static_cast<int64_t>(ascii) + countCharacters(rest));

  Buffer text;
  while (!bytes.empty()) {
    const size_t valid = validUtf8Prefix(bytes);
    text << slice(bytes, 0, valid);
    if (valid == bytes.size())
      break;
    appendCharacter(text, strayByteBase + static_cast<uint8_t>(bytes[valid]));
    bytes.remove_prefix(valid + 1);
  }
  return makeString(text.view());
}

std::string_view toBytes(std::string_view text, Buffer &scratch) {
  size_t offset = findStrayByte(text);
  if (offset == std::string_view::npos)
    return text;
  for (; offset != std::string_view::npos; offset = findStrayByte(text)) {
    const char *next = text.data() + offset;
    scratch << slice(text, 0, offset) << static_cast<char>(decodeNext(next) - strayByteBase);
    text.remove_prefix(next - text.data());
  }
  return (scratch << text).view();
}

bool appendSystemName(Buffer &out, Str string) {
  const Text text(string);
  Buffer scratch;
  out << toBytes(text, scratch);
  return text.find('\0') == std::string_view::npos;
}

} // namespace stacc::rt
