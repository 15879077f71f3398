// Text as people save it: with or without a byte order mark, in UTF-8 or UTF-16.
#pragma once

#include "runtime/memory/Buffer.h"

#include <cstdint>
#include <string_view>

namespace stacc::rt {

enum class Encoding : uint8_t { Utf8, Utf16LittleEndian, Utf16BigEndian };

struct ByteOrderMark {
  Encoding encoding;
  /// In bytes; zero if there is none.
  size_t size;
};
ByteOrderMark findByteOrderMark(std::string_view bytes);
/// Whether more bytes could still complete a byte order mark.
bool isPartialByteOrderMark(std::string_view bytes);

struct Transcoded {
  /// Falls short of the input by a character that is cut off.
  size_t consumed;
  /// False if a lone surrogate became U+FFFD.
  bool wellFormed;
};
/// Appends UTF-16 text to `out` as UTF-8.
Transcoded transcodeUtf16(std::string_view bytes, Encoding encoding, Buffer &out);

/// A whole file's content without its byte order mark, and in UTF-8 if it was well-formed UTF-16.
/// Anything else stays as it is. The result points into `bytes` or `scratch`.
std::string_view decodeFile(std::string_view bytes, Buffer &scratch);

/// How many leading bytes are ASCII.
size_t asciiPrefix(std::string_view bytes);
/// The size of the well-formed character that `bytes`, which is not empty, starts with, or zero.
size_t validCharacterSize(std::string_view bytes);
/// How many leading bytes are well-formed UTF-8.
size_t validUtf8Prefix(std::string_view bytes);

} // namespace stacc::rt
