#include "runtime/library/Regex.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/library/Pattern.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"

namespace stacc::rt {
namespace {

/// Goes through the matches of a pattern in a text, from left to right.
class Matcher {
public:
  Matcher(Str string, Str source)
      : text(string), source(source), pattern(compilePattern(source, text)),
        limits(limitsFor(text.size())),
        bounds(pattern ? pcre2_get_ovector_pointer(pattern->match) : nullptr) {}

  /// False after the last match, and after it has failed.
  bool findNext() {
    if (!pattern)
      return false;
    pollInterrupt();
    int result = 0;
    do
      result = pcre2_match(pattern->code, codeUnits(text), text.size(), position,
                           PCRE2_NO_UTF_CHECK | (wasEmpty ? PCRE2_NOTEMPTY_ATSTART : 0),
                           pattern->match, limits);
    while (makeRoomAfter(result));
    if (result < 0) {
      if (result != PCRE2_ERROR_NOMATCH)
        failToSearch(source, result);
      return false;
    }
    setGroups = result;
    wasEmpty = start() == end();
    position = end();
    return true;
  }

  [[nodiscard]] size_t start() const { return bounds[0]; }
  [[nodiscard]] size_t end() const { return bounds[1]; }

  [[nodiscard]] Value piece(size_t first, size_t last) const {
    const std::string_view part = slice(text, first, last);
    return toValue(makeString(part, text.charactersIn(part)));
  }
  [[nodiscard]] bool isSet(size_t group) const {
    return group < setGroups && bounds[2 * group] != PCRE2_UNSET;
  }
  /// Group 0 is the whole match.
  [[nodiscard]] Value group(size_t group) const {
    return isSet(group) ? piece(bounds[2 * group], bounds[2 * group + 1]) : toValue(emptyString);
  }
  template <typename T>
  [[nodiscard]] T ask(uint32_t question) const {
    T answer{};
    pcre2_pattern_info(pattern->code, question, &answer);
    return answer;
  }

  const Text text;

private:
  Str source;
  const Pattern *pattern;
  pcre2_match_context *limits;
  const size_t *bounds;
  size_t position = 0;
  size_t setGroups = 0;
  bool wasEmpty = false;
};

List *unlessFailing(List *list) {
  if (!isFailing())
    return list;
  release(toValue(list));
  return nullptr;
}

} // namespace

int64_t stacc_count_matches(Str string, Str pattern, int64_t limit) {
  Matcher matcher(string, pattern);
  int64_t count = 0;
  while (count != limit && matcher.findNext())
    ++count;
  return count;
}

int64_t stacc_find_pattern(Str string, Str pattern) {
  Matcher matcher(string, pattern);
  return matcher.findNext() ? matcher.text.charactersIn(slice(matcher.text, 0, matcher.start()))
                            : -1;
}

List *stacc_find_all(Str string, Str pattern) {
  Matcher matcher(string, pattern);
  List *matches = newList(0, Tag::String);
  while (matcher.findNext())
    push(matches, matcher.group(0));
  return unlessFailing(matches);
}

List *stacc_captures(Str string, Str pattern, int64_t limit) {
  Matcher matcher(string, pattern);
  List *matches = newList(1, Tag::List);
  while (matches->length != limit && matcher.findNext()) {
    const uint32_t count = matcher.ask<uint32_t>(PCRE2_INFO_CAPTURECOUNT) + 1;
    List *groups = newList(count, Tag::String);
    for (uint32_t group = 0; group < count; ++group)
      push(groups, matcher.group(group));
    push(matches, toValue(groups));
  }
  return unlessFailing(matches);
}

Dict *stacc_named_captures(Str string, Str pattern) {
  Matcher matcher(string, pattern);
  if (!matcher.findNext())
    return isFailing() ? nullptr : stacc_dict_new();

  // An entry is a group's number in two bytes, the high one first, and then its name and a NUL.
  const auto *table = matcher.ask<PCRE2_SPTR>(PCRE2_INFO_NAMETABLE);
  const auto entrySize = matcher.ask<uint32_t>(PCRE2_INFO_NAMEENTRYSIZE);
  const auto groupOf = [](PCRE2_SPTR entry) { return entry[0] << 8 | entry[1]; };
  Vector<PCRE2_SPTR> named;
  for (uint32_t i = 0; i < matcher.ask<uint32_t>(PCRE2_INFO_NAMECOUNT); ++i)
    named.push(table + i * entrySize);
  std::ranges::sort(named.span(), {}, groupOf);

  Dict *groups = stacc_dict_new();
  for (const PCRE2_SPTR entry : named.span()) {
    const Value name = toValue(makeString(reinterpret_cast<const char *>(entry + 2)));
    // After `(?J)`, several groups may have one name.
    if (matcher.isSet(groupOf(entry)) || tagOf(stacc_dict_find(groups, name)) == Tag::Unbound)
      groups = stacc_dict_set(groups, name, matcher.group(groupOf(entry)));
    release(name);
  }
  return groups;
}

List *stacc_split_pattern(Str string, Str pattern) {
  Matcher matcher(string, pattern);
  List *pieces = newList(0, Tag::String);
  size_t taken = 0;
  for (; matcher.findNext(); taken = matcher.end())
    push(pieces, matcher.piece(taken, matcher.start()));
  push(pieces, matcher.piece(taken, matcher.text.size()));
  return unlessFailing(pieces);
}

Str stacc_substitute(Str string, Str pattern, Str replacement) {
  const Text text(string);
  const Pattern *compiled = compilePattern(pattern, text);
  if (!compiled)
    return emptyString;
  constexpr uint32_t options = PCRE2_NO_UTF_CHECK | PCRE2_SUBSTITUTE_GLOBAL |
                               PCRE2_SUBSTITUTE_UNSET_EMPTY | PCRE2_SUBSTITUTE_OVERFLOW_LENGTH;
  const Text with(replacement);
  Buffer out;
  // Each try sets this to the size of the result, or to the room that it needs.
  size_t size = text.size() + text.size() / 4 + with.size() + 1;
  int result = 0;
  do {
    size = std::max(size == PCRE2_UNSET ? 0 : size, out.size());
    out.extend(size - out.size());
    result = pcre2_substitute(compiled->code, codeUnits(text), text.size(), 0, options,
                              compiled->match, limitsFor(text.size()), codeUnits(with), with.size(),
                              reinterpret_cast<PCRE2_UCHAR *>(out.data()), &size);
  } while ((result == PCRE2_ERROR_NOMEMORY && size != PCRE2_UNSET) || makeRoomAfter(result));
  if (result >= 0)
    return makeString(slice(out.view(), 0, size));

  if (result == PCRE2_ERROR_NOSUBSTRING)
    fail("{word} cannot use the replacement {0}: the pattern has no such group",
         toValue(replacement));
  else if (result == PCRE2_ERROR_BADREPLACEMENT || result == PCRE2_ERROR_REPMISSINGBRACE)
    fail("{word} cannot use the replacement {0}: write $1 or ${name} for a group, and $$ for $",
         toValue(replacement));
  else
    failToSearch(pattern, result);
  return emptyString;
}

} // namespace stacc::rt
