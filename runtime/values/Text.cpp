#include "runtime/values/Text.h"

#include "runtime/host/Error.h"
#include "runtime/values/List.h"
#include "runtime/values/Sequence.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"
#include "runtime/values/Unicode.h"

namespace stacc::rt {
namespace {

constexpr size_t notFound = std::string_view::npos;

/// Calls `visit` on each piece of `text` between occurrences of `separator`, and says if it is
/// last.
template <typename Visit>
void forEachPiece(std::string_view text, std::string_view separator, Visit visit) {
  size_t start = 0;
  for (size_t end = 0; (end = findPart(text, separator, start)) != notFound;
       start = end + separator.size())
    visit(slice(text, start, end), false);
  visit(from(text, start), true);
}

void pushPiece(List *&pieces, const Text &whole, std::string_view piece) {
  push(pieces, toValue(makeString(piece, whole.charactersIn(piece))));
}

/// Room for the pieces of a typical line.
List *newPieces() { return newList(8, Tag::String); }

/// The first character from `next` on that is white space, or is not, as `wanted` says.
inline const char *findWhiteSpace(const char *next, const char *end, bool wanted) {
  for (const char *after = next; next != end && isWhiteSpace(decodeNext(after)) != wanted;)
    next = after;
  return next;
}

/// The end of the word at `next`. It steps over eight bytes of printable ASCII at a time.
const char *findEndOfWord(const char *next, const char *end) {
  for (; end - next >= int64_t{sizeof everyByte}; next += sizeof everyByte) {
    const uint64_t bytes = eightBytesAt(next);
    if (const uint64_t others = ((bytes - everyByte * '!') | bytes) & everyByte * 0x80) {
      next += std::countr_zero(others) / 8;
      break;
    }
  }
  return findWhiteSpace(next, end, true);
}

template <char First, char Last>
Str changeCase(Str string, char32_t (*convert)(char32_t)) {
  if (isShortAscii(string)) {
    // Each sum carries into the top bit of a byte that is at least its bound.
    const uint64_t bytes = shortText(string);
    const uint64_t isLetter =
        (bytes + everyByte * (0x80 - First)) & ~(bytes + everyByte * (0x7F - Last));
    return withShortText(string, bytes ^ (isLetter >> 2 & everyByte * ('a' ^ 'A')));
  }
  const Text text(string);
  if (text.isAllAscii())
    return buildString(text.size(), text.characters(), [&](char *out) {
      std::ranges::transform(text, out, [](char letter) {
        return static_cast<char>(letter >= First && letter <= Last ? letter ^ ('a' ^ 'A') : letter);
      });
    });
  Buffer out;
  forEachCharacter(text, [&](char32_t character) { appendCharacter(out, convert(character)); });
  return makeString(out.view(), text.characters());
}

/// What `map` over ASCII text mostly gives, and what vector instructions can pack.
bool holdsOnlyAsciiCharacters(const List &list) {
  uint64_t differences = 0;
  for (const uint64_t bits : list.payloads())
    differences |= bits ^ bitsOf(shortString(0, 1, 1));
  return static_cast<uint8_t>(differences) == 0;
}

Str packCharacters(const List &list) {
  return buildString(list.length, list.length, [&](char *__restrict out) {
    for (const uint64_t bits : list.payloads())
      *out++ = static_cast<char>(bits >> shortTextShift);
  });
}

/// Measures first, so that an absurd result is refused before any of it is made.
Str joinStrings(const List &list, const Text &separator) {
  if (separator.empty() && holdsOnlyAsciiCharacters(list))
    return packCharacters(list);
  const int64_t gaps = std::max<int64_t>(list.length - 1, 0);
  uint64_t length = static_cast<uint64_t>(gaps) * separator.characters();
  checkLength(length);
  size_t size = gaps * separator.size();
  for (const uint64_t bits : list.payloads()) {
    const Text item{Str{bits}};
    size += item.size();
    checkLength(length += item.characters());
  }
  return buildString(size, static_cast<int64_t>(length), [&](char *out) {
    for (int64_t i = 0; i < list.length; ++i) {
      if (i > 0)
        out = copyText(out, separator);
      const Text item{Str{list.items[i]}};
      out = copyText(out, item);
    }
  });
}

bool holdsOnlyStrings(const List &list) {
  return list.length == 0 || commonTag(list) == Tag::String;
}

} // namespace

size_t findPart(std::string_view text, std::string_view part, size_t start) {
  if (part.size() == 1)
    return text.find(part.front(), start);
  // Looking for the first byte is quickest, unless it keeps turning up in vain.
  constexpr int mostFalseStarts = 8;
  for (int tries = 0; !part.empty() && tries < mostFalseStarts; ++tries, ++start) {
    start = text.find(part.front(), start);
    if (start == notFound || from(text, start).starts_with(part))
      return start;
  }
  const void *found = memmem(text.data() + start, text.size() - start, part.data(), part.size());
  return found ? static_cast<const char *>(found) - text.data() : notFound;
}

int64_t countOccurrences(std::string_view text, std::string_view part) {
  if (part.size() == 1)
    return std::ranges::count(text, part.front());
  int64_t count = -1;
  forEachPiece(text, part, [&](std::string_view, bool) { ++count; });
  return count;
}

std::string_view trimmed(std::string_view text) {
  const char *end = text.data() + text.size();
  const char *start = findWhiteSpace(text.begin(), end, false);
  while (end != start) {
    const char *last = skipCharactersBack(end, 1);
    if (findWhiteSpace(last, end, false) != end)
      break;
    end = last;
  }
  return {start, end};
}

Str stacc_upper(Str string) { return changeCase<'a', 'z'>(string, toUpper); }
Str stacc_lower(Str string) { return changeCase<'A', 'Z'>(string, toLower); }

List *stacc_split(Str string, Str separator) {
  if (separator == emptyString) {
    fail("{word} was given an empty separator");
    return nullptr;
  }
  const Text text(string);
  List *pieces = newPieces();
  forEachPiece(text, Text(separator),
               [&](std::string_view piece, bool) { pushPiece(pieces, text, piece); });
  return pieces;
}

Str stacc_join(List *list, Str separator) {
  const Text between(separator);
  if (holdsOnlyStrings(*list))
    return joinStrings(*list, between);
  Buffer out;
  for (int64_t i = 0; i < list->length; ++i) {
    if (i > 0)
      out << between;
    display(out, list->at(i));
  }
  return makeString(out.view());
}

Str stacc_join_sequence(Value sequence, Str separator) {
  List *list = stacc_to_list(sequence);
  const Str joined = stacc_join(list, separator);
  release(toValue(list));
  return joined;
}

Value stacc_join_if_strings(List *list) {
  if (!holdsOnlyStrings(*list))
    return toValue(list);
  const bool isPlain = holdsOnlyAsciiCharacters(*list);
  const Str joined = isPlain ? packCharacters(*list) : joinStrings(*list, Text(emptyString));
  // Such items need no release.
  if (isPlain && isUnique(list))
    list->length = 0;
  release(toValue(list));
  return toValue(joined);
}

List *stacc_lines(Str string) {
  const Text text(string);
  List *lines = newPieces();
  forEachPiece(text, "\n", [&](std::string_view line, bool isLast) {
    if (!isLast && line.ends_with('\r'))
      line.remove_suffix(1);
    if (!isLast || !line.empty())
      pushPiece(lines, text, line);
  });
  return lines;
}

List *stacc_words(Str string) {
  const Text text(string);
  const char *end = text.data() + text.size();
  List *words = newPieces();
  for (const char *next = text.data(); (next = findWhiteSpace(next, end, false)) != end;) {
    const char *start = next;
    next = findEndOfWord(start, end);
    pushPiece(words, text, {start, next});
  }
  return words;
}

Str stacc_trim(Str string) {
  const Text text(string);
  const auto isVisible = [](char byte) { return isAscii(byte) && byte > ' '; };
  if (!text.empty() && isVisible(text.front()) && isVisible(text.back()))
    return retain(string);
  const std::string_view kept = trimmed(text);
  // No copy of a long rest, or a parser that trims at each step would take quadratic time.
  return dropEnds(retain(string), {text.begin(), kept.begin()}, {kept.end(), text.end()});
}

Str stacc_replace(Str string, Str old, Str replacement) {
  if (old == emptyString) {
    fail("{word} was given an empty string to look for");
    return emptyString;
  }
  const Text text(string);
  const Text removed(old);
  const Text added(replacement);
  const uint64_t count = countOccurrences(text, removed);
  if (count == 0)
    return retain(string);
  const uint64_t length = text.characters() + count * (added.characters() - removed.characters());
  checkLength(length);
  const size_t size = text.size() + count * (added.size() - removed.size());
  return buildString(size, static_cast<int64_t>(length), [&](char *out) {
    forEachPiece(text, removed, [&](std::string_view piece, bool isLast) {
      out = copyText(out, piece);
      if (!isLast)
        out = copyText(out, added);
    });
  });
}

} // namespace stacc::rt
