#include "lib/format/SavedForm.h"

#include "lib/support/Text.h"
#include "runtime/io/Encoding.h"

namespace stacc::format {
namespace {

std::string toUtf16(std::string_view text, bool isBigEndian) {
  std::string bytes;
  const auto addUnit = [&](char32_t unit) {
    bytes += static_cast<char>(isBigEndian ? unit >> 8 : unit);
    bytes += static_cast<char>(isBigEndian ? unit : unit >> 8);
  };
  while (!text.empty()) {
    const Character next = firstCharacter(text);
    if (next.code < firstSurrogatePair) {
      addUnit(next.code);
    } else {
      addUnit(0xD800 + ((next.code - firstSurrogatePair) >> 10));
      addUnit(0xDC00 + (next.code & 0x3FF));
    }
    text.remove_prefix(next.size);
  }
  return bytes;
}

} // namespace

std::string_view commonestLineEnd(std::string_view text) {
  size_t lf = 0;
  size_t crlf = 0;
  size_t cr = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i).starts_with("\r\n")) {
      ++crlf;
      ++i;
    } else {
      lf += text[i] == '\n';
      cr += text[i] == '\r';
    }
  }
  if (lf >= crlf && lf >= cr)
    return "\n";
  return crlf >= cr ? "\r\n" : "\r";
}

std::string withLineEnds(std::string_view text, std::string_view lineEnd) {
  std::string result;
  for (const char &byte : text)
    result += byte == '\n' ? lineEnd : std::string_view(&byte, 1);
  return result;
}

std::string saveLike(std::string_view text, std::string_view original) {
  const rt::ByteOrderMark mark = rt::findByteOrderMark(original);
  rt::Buffer scratch;
  std::string_view old = rt::decodeFile(original, scratch);

  std::string saved(mark.size > 0 ? byteOrderMark : "");
  for (; old.starts_with(byteOrderMark); old.remove_prefix(byteOrderMark.size()))
    saved += byteOrderMark;
  saved += withLineEnds(text, commonestLineEnd(old));
  if (old.ends_with(dosEndOfFile))
    saved += dosEndOfFile;
  if (mark.encoding == rt::Encoding::Utf8)
    return saved;
  return toUtf16(saved, mark.encoding == rt::Encoding::Utf16BigEndian);
}

} // namespace stacc::format
