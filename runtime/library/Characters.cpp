#include "runtime/library/Characters.h"

#include "runtime/host/Error.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/Unicode.h"

#include <utf8proc.h>

namespace stacc::rt {
namespace {

/// Whether a character must go around utf8proc, which refuses stray bytes, and takes the vowel
/// U+11A7 for an empty final consonant of the Hangul syllable before it. Neither combines.
bool mustBypass(char32_t character) {
  return (character & ~0xFFU) == strayByteBase || character == 0x11A7;
}

void appendMapped(Buffer &out, std::string_view text, int flags) {
  const auto options = static_cast<utf8proc_option_t>(flags);
  const auto *bytes = reinterpret_cast<const utf8proc_uint8_t *>(text.data());
  Vector<utf8proc_int32_t> characters;
  // If there is too little room, the result says how much is needed.
  utf8proc_ssize_t count = std::ssize(text);
  while (count > std::ssize(characters)) {
    characters.extend(count - characters.size());
    count = utf8proc_decompose(bytes, std::ssize(text), characters.data(), count, options);
  }
  if (count < 0)
    outOfMemory();
  count = utf8proc_normalize_utf32(characters.data(), count, options);
  for (const utf8proc_int32_t character : characters.span().first(count))
    appendCharacter(out, character);
}

} // namespace

Str stacc_category(Str character) {
  const Text text(character);
  if (text.characters() != 1) {
    fail("{word} expects one character, found {t0}", toValue(character));
    return emptyString;
  }
  const char *next = text.data();
  const char *name = utf8proc_category_string(static_cast<utf8proc_int32_t>(decodeNext(next)));
  return shortString(name[0] | name[1] << 8, 2, 2);
}

List *stacc_graphemes(Str string) {
  const Text text(string);
  List *graphemes = newList(text.characters(), Tag::String);
  utf8proc_int32_t state = 0;
  utf8proc_int32_t previous = 0;
  const char *start = text.data();
  const char *end = start + text.size();
  for (const char *next = start; next != end;) {
    const char *here = next;
    const auto character = static_cast<utf8proc_int32_t>(decodeNext(next));
    if (here != start && utf8proc_grapheme_break_stateful(previous, character, &state)) {
      push(graphemes, toValue(makeString({start, here})));
      start = here;
      state = 0;
    }
    previous = character;
  }
  if (start != end)
    push(graphemes, toValue(makeString({start, end})));
  return graphemes;
}

Str stacc_casefold(Str string) {
  Buffer folded;
  forEachCharacter(Text(string), [&](char32_t character) {
    // Unicode promises that folding makes at most three characters of one.
    utf8proc_int32_t pieces[3];
    const utf8proc_ssize_t count = utf8proc_decompose_char(static_cast<utf8proc_int32_t>(character),
                                                           pieces, 3, UTF8PROC_CASEFOLD, nullptr);
    for (const utf8proc_int32_t piece : std::span(pieces, count))
      appendCharacter(folded, piece);
  });
  return makeString(folded.view());
}

Str stacc_normalize(Str string, int64_t composes, int64_t isCompatible) {
  const Text text(string);
  if (text.isAllAscii())
    return retain(string);
  const int flags = UTF8PROC_STABLE | (composes ? UTF8PROC_COMPOSE : UTF8PROC_DECOMPOSE) |
                    (isCompatible ? UTF8PROC_COMPAT : 0);
  Buffer normal;
  const char *start = text.data();
  const char *end = start + text.size();
  for (const char *next = start; next != end;) {
    const char *here = next;
    if (mustBypass(decodeNext(next))) {
      appendMapped(normal, {start, here}, flags);
      normal << std::string_view(here, next);
      start = next;
    }
  }
  appendMapped(normal, {start, end}, flags);
  return makeString(normal.view());
}

int64_t stacc_text_width(Str string) {
  int64_t width = 0;
  forEachCharacter(Text(string), [&](char32_t character) { width += displayWidth(character); });
  return width;
}

} // namespace stacc::rt
