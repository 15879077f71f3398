#include "lib/support/Text.h"

#include "runtime/values/Unicode.h"

#include <utf8proc.h>

namespace stacc {
namespace {

utf8proc_category_t categoryOf(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

size_t findFirst(std::string_view text, bool space) {
  size_t position = 0;
  while (position < text.size()) {
    const Character next = firstCharacter(text.substr(position));
    if (isSpace(next.code) == space)
      break;
    position += next.size;
  }
  return position;
}

} // namespace

Character firstCharacter(std::string_view text) {
  const auto *bytes = reinterpret_cast<const utf8proc_uint8_t *>(text.data());
  if (bytes[0] < 0x80)
    return {bytes[0], 1};
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (size < 1)
    return {U'\uFFFD', 1};
  return {static_cast<char32_t>(code), static_cast<size_t>(size)};
}

void appendCharacter(std::string &text, char32_t code) {
  utf8proc_uint8_t bytes[4];
  text.append(bytes, bytes + utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes));
}

unsigned displayWidth(std::string_view text) {
  unsigned width = 0;
  while (!text.empty()) {
    const Character next = firstCharacter(text);
    width += next.size == 1 ? 1 : rt::displayWidth(next.code);
    text.remove_prefix(next.size);
  }
  return width;
}

bool isSpace(char32_t code) {
  constexpr char32_t nextLine = 0x85;
  if (code <= nextLine)
    return code == ' ' || (code >= '\t' && code <= '\r') || code == nextLine;
  const utf8proc_category_t category = categoryOf(code);
  return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
         category == UTF8PROC_CATEGORY_ZP;
}

size_t findSpace(std::string_view text) { return findFirst(text, true); }
size_t findNonSpace(std::string_view text) { return findFirst(text, false); }

bool isInvisible(char32_t code) {
  const utf8proc_category_t category = categoryOf(code);
  return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF;
}

} // namespace stacc
