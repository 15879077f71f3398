#include "runtime/values/Sequence.h"

#include "runtime/host/Error.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Compare.h"
#include "runtime/values/Keys.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

#include <cmath>
#include <optional>

namespace stacc::rt {
namespace {

Value ownedItem(Value sequence, int64_t index) {
  if (tagOf(sequence) == Tag::Bytes)
    return integerValue(asBytes(sequence)->items[index]);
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
  // Only zero has two forms, and only NaN is not equal to itself.
  const bool isPlainFloat = tagOf(wanted) == Tag::Float && std::abs(toFloat(wanted)) > 0;
  return list.tags == wanted.tag && (isPlainKey(wanted) || isPlainFloat);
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

/// The byte that is `=` to `wanted`, if there is one.
std::optional<char> byteEqualTo(Value wanted) {
  const double number = isNumber(wanted) ? toFloat(wanted) : -1;
  if (number >= 0 && number <= UINT8_MAX && static_cast<uint8_t>(number) == number)
    return static_cast<char>(static_cast<uint8_t>(number));
  return std::nullopt;
}

Bytes *bytesOfList(const List &list) {
  Bytes *bytes = newBytes(list.length);
  for (int64_t i = 0; i < list.length; ++i) {
    const Value item = list.at(i);
    if (!isByte(item)) [[unlikely]] {
      release(toValue(bytes));
      fail(tagOf(item) == Tag::Integer ? "{0} is out of range for {word}: a byte is 0 to 255"
                                       : "{word} expects a list of integers, found {t0} in {1}",
           item, toValue(&list));
      return nullptr;
    }
    bytes->items[i] = static_cast<uint8_t>(item.bits);
  }
  bytes->length = list.length;
  return bytes;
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

/// A word from each end at a time.
void reverseBytes(std::span<uint8_t> rest) {
  constexpr size_t step = sizeof(uint64_t);
  for (; rest.size() >= 2 * step; rest = rest.subspan(step, rest.size() - 2 * step)) {
    uint64_t front = 0;
    uint64_t back = 0;
    std::memcpy(&front, rest.data(), step);
    std::memcpy(&back, rest.last(step).data(), step);
    front = __builtin_bswap64(front);
    back = __builtin_bswap64(back);
    std::memcpy(rest.data(), &back, step);
    std::memcpy(rest.last(step).data(), &front, step);
  }
  std::ranges::reverse(rest);
}

int64_t findInShortAscii(Str string, uint64_t byte) {
  // Only a byte that has become zero borrows, and so gets its top bit.
  const uint64_t matches = ((shortText(string) ^ everyByte * byte) - everyByte) & everyByte * 0x80;
  const size_t position = std::countr_zero(matches) / 8;
  return position < shortSize(string) ? static_cast<int64_t>(position) : -1;
}

[[gnu::noinline]] int64_t findInAny(Value sequence, Value wanted) {
  if (tagOf(sequence) == Tag::List)
    return findItem(*asList(sequence), wanted, 0);
  if (tagOf(sequence) == Tag::Bytes) {
    const std::optional<char> byte = byteEqualTo(wanted);
    return byte ? static_cast<int64_t>(asBytes(sequence)->view().find(*byte)) : -1;
  }
  if (!checkSubstring(wanted))
    return 0;
  const Text text(asString(sequence));
  const size_t offset = findPart(text, Text(asString(wanted)), 0);
  return offset == std::string_view::npos ? -1 : text.charactersIn(slice(text, 0, offset));
}

} // namespace

int64_t sequenceLength(Value sequence) {
  if (tagOf(sequence) == Tag::String)
    return lengthOf(asString(sequence));
  return tagOf(sequence) == Tag::List ? asList(sequence)->length : asBytes(sequence)->length;
}

Value stacc_reverse(Value sequence) {
  if (tagOf(sequence) == Tag::Bytes) {
    Bytes *bytes = stacc_bytes_unshare(asBytes(sequence));
    reverseBytes(bytes->span());
    return toValue(bytes);
  }
  if (const Str string = asString(sequence); tagOf(sequence) == Tag::String && isShortAscii(string))
    return toValue(withShortText(string, __builtin_bswap64(shortText(string)) >> 8 >>
                                             8 * (shortCapacity - shortSize(string))));
  if (tagOf(sequence) == Tag::String && isCounted(sequence)) {
    String *string = longString(asString(sequence));
    if (isUnique(string) && string->length == string->size && !string->index) {
      reverseBytes({reinterpret_cast<uint8_t *>(string->bytes), static_cast<size_t>(string->size)});
      return sequence;
    }
  }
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
  constexpr int64_t fewItems = 16;
  if (const List *list = asList(sequence);
      tagOf(sequence) == Tag::List && list->length <= fewItems && comparesByBits(*list, wanted)) {
    // With no early exit, there is no branch on the items to mispredict.
    int64_t position = -1;
    for (int64_t i = list->length; i-- > 0;)
      position = list->items[i] == wanted.bits ? i : position;
    return position;
  }
  if (tagOf(sequence) == Tag::String && tagOf(wanted) == Tag::String &&
      isShortAscii(asString(sequence)) && isAsciiCharacter(asString(wanted)))
    return findInShortAscii(asString(sequence), shortText(asString(wanted)));
  return findInAny(sequence, wanted);
}

int64_t stacc_count(Value sequence, Value wanted) {
  if (tagOf(sequence) == Tag::Bytes) {
    const std::optional<char> byte = byteEqualTo(wanted);
    return byte ? countOccurrences(asBytes(sequence)->view(), {&*byte, 1}) : 0;
  }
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

Bytes *stacc_to_bytes(Value sequence) {
  if (tagOf(sequence) == Tag::Bytes)
    return asBytes(retain(sequence));
  if (tagOf(sequence) == Tag::List)
    return bytesOfList(*asList(sequence));
  Buffer scratch;
  return makeBytes(toBytes(Text(asString(sequence)), scratch));
}

Str stacc_to_text(Bytes *bytes) { return stringFromBytes(bytes->view()); }

List *stacc_to_list(Value sequence) {
  if (tagOf(sequence) == Tag::List)
    return asList(retain(sequence));
  const bool isText = tagOf(sequence) == Tag::String;
  List *list = newList(sequenceLength(sequence), isText ? Tag::String : Tag::Integer);
  list->length = sequenceLength(sequence);
  uint64_t *next = list->items;
  if (!isText) {
    std::ranges::copy(asBytes(sequence)->span(), next);
  } else if (const Text text(asString(sequence)); text.isAllAscii()) {
    std::ranges::transform(text, next, [](uint8_t byte) { return bitsOf(asciiCharacter(byte)); });
  } else {
    forEachCharacter(
        text, [&](char32_t character) { *next++ = bitsOf(stacc_encode_character(character)); });
  }
  return list;
}

} // namespace stacc::rt
