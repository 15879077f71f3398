// What the runtime knows of characters, whatever the locale.
#pragma once

namespace stacc::rt {

/// One code point for one.
char32_t toUpper(char32_t character);
char32_t toLower(char32_t character);

/// How many cells a terminal gives it: 0, 1 or 2.
int displayWidth(char32_t character);

bool isNonAsciiWhiteSpace(char32_t character);
/// Unicode's white space, and the four ASCII separators.
inline bool isWhiteSpace(char32_t character) {
  if (character > ' ')
    return character >= 0x80 && isNonAsciiWhiteSpace(character);
  return character >= 0x1C || (character >= '\t' && character <= '\r');
}

} // namespace stacc::rt
