#include "runtime/values/Sequence.h"

#include "runtime/host/Error.h"
#include "runtime/values/Compare.h"
#include "runtime/values/Keys.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

namespace stacc::rt {
namespace {

int64_t sequenceLength(Value sequence) {
  return tagOf(sequence) == Tag::List ? asList(sequence)->length : lengthOf(asString(sequence));
}

Value ownedItem(Value sequence, int64_t index) {
  return tagOf(sequence) == Tag::List ? retain(asList(sequence)->at(index))
                                      : toValue(stacc_string_at(asString(sequence), index));
}

bool checkSubstring(Value wanted) {
  if (tagOf(wanted) != Tag::String)
    fail("{word} expects a string to look for in a string, found {t0}", wanted);
  return tagOf(wanted) == Tag::String;
}

/// Whether comparing the items with `wanted` comes down to comparing bits.
bool comparesByBits(const List &list, Value wanted) {
  return list.tags == wanted.tag && isPlainKey(wanted);
}

/// The first position from `index` on that holds `wanted`, or -1.
int64_t findItem(const List &list, Value wanted, int64_t index) {
  if (comparesByBits(list, wanted)) {
    index = std::find(list.items + index, list.items + list.length, wanted.bits) - list.items;
    return index < list.length ? index : -1;
  }
  for (; index < list.length && !isFailing(); ++index)
    if (stacc_equal(list.at(index), wanted) != 0)
      return index;
  return -1;
}

Str reversed(const Text &text) {
  return buildString(text.size(), text.characters(), [&](char *out) {
    if (text.isAllAscii()) {
      std::ranges::reverse_copy(text, out);
      return;
    }
    out += text.size();
    forEachCharacter(text,
                     [&](char32_t character) { encode(character, out -= encodedSize(character)); });
  });
}

} // namespace

Value stacc_reverse(Value sequence) {
  if (tagOf(sequence) == Tag::String) {
    const Str result = reversed(Text(asString(sequence)));
    release(sequence);
    return toValue(result);
  }
  List *list = stacc_list_unshare(asList(sequence));
  std::ranges::reverse(list->payloads());
  if (!hasUniformTag(*list))
    std::reverse(list->tagBytes(), list->tagBytes() + list->length);
  return toValue(list);
}

int64_t stacc_find(Value sequence, Value wanted) {
  if (tagOf(sequence) == Tag::List)
    return findItem(*asList(sequence), wanted, 0);
  if (!checkSubstring(wanted))
    return 0;
  const Text text(asString(sequence));
  const size_t offset = findPart(text, Text(asString(wanted)), 0);
  return offset == std::string_view::npos ? -1 : text.charactersIn(slice(text, 0, offset));
}

int64_t stacc_count(Value sequence, Value wanted) {
  if (tagOf(sequence) == Tag::String) {
    if (!checkSubstring(wanted))
      return 0;
    const Text text(asString(sequence));
    const Text part(asString(wanted));
    return part.empty() ? text.characters() + 1 : countOccurrences(text, part);
  }
  const List &list = *asList(sequence);
  if (comparesByBits(list, wanted))
    return std::ranges::count(list.payloads(), wanted.bits);
  int64_t count = 0;
  for (int64_t i = findItem(list, wanted, 0); i >= 0; i = findItem(list, wanted, i + 1))
    ++count;
  return count;
}

List *stacc_zip(Value left, Value right) {
  const int64_t length = std::min(sequenceLength(left), sequenceLength(right));
  List *pairs = newList(length, Tag::List);
  for (int64_t i = 0; i < length; ++i) {
    const Value pair[] = {ownedItem(left, i), ownedItem(right, i)};
    push(pairs, toValue(listOf(pair)));
  }
  return pairs;
}

} // namespace stacc::rt
