#include "runtime/values/String.h"

#include "runtime/values/Room.h"
#include "runtime/values/StringIndex.h"

#include <utility>

namespace stacc::rt {
namespace {

/// Up to this many bytes, moving the text costs less than thinking about it.
constexpr int64_t largestCheapMove = 256;

/// The least that a short string gets when it outgrows its bits, since it may well grow further.
constexpr int64_t firstStorageSize = 24;

/// A place between two characters.
struct Cut {
  int64_t position;
  int64_t offset;
};

int64_t roomBefore(String *string) { return string->bytes - string->storage(); }
int64_t storageSize(const String *string) {
  return static_cast<int64_t>(string->blockSize - sizeof(String));
}
int64_t roomAfter(String *string) {
  return storageSize(string) - roomBefore(string) - string->size;
}

Cut cutAt(Str string, int64_t position) {
  if (!isShort(string))
    return {position, byteOffset(longString(string), position)};
  const Text text(string);
  return {position, skipCharacters(text.begin(), position) - text.begin()};
}

Cut endOf(const Text &text) { return {text.characters(), std::ssize(text)}; }

void copyBytes(char *to, std::string_view text) {
  heap.itemsCopied += text.size();
  if (text.size() == 1)
    *to = text.front();
  else
    std::memmove(to, text.data(), text.size());
}

/// Moves the string's start by that much. Its end stays where it is.
void moveStart(String *string, Cut distance) {
  string->bytes += distance.offset;
  string->size -= distance.offset;
  string->length -= distance.position;
  if (isView(string))
    string->start += distance.position;
  else if (string->index)
    string->index->moveStart(distance.position, distance.offset);
}

void narrow(String *string, Cut first, Cut end) {
  string->size = end.offset;
  string->length = end.position;
  if (!isView(string) && string->index)
    string->index->keepFirst(end.position);
  moveStart(string, first);
}

/// Consumes a string. If it is a view that alone keeps its owner alive, gives the owner instead.
String *claim(String *string) {
  if (!isUniqueView(string) || !isUnique(string->owner)) [[likely]]
    return string;
  String *owner = string->owner;
  const Cut first{string->start, string->bytes - owner->bytes};
  narrow(owner, first, {first.position + string->length, first.offset + string->size});
  deallocate(string, sizeof(String));
  return owner;
}

/// Gives the block of a unique string another size. The caller sets `bytes`.
String *resizeBlock(String *string, int64_t storageBytes) {
  const size_t blockSize = roundToGranule(sizeof(String) + storageBytes);
  heap.itemsCopied += string->size;
  string = static_cast<String *>(reallocate(string, string->blockSize, blockSize));
  string->blockSize = blockSize;
  return string;
}

/// Consumes a string, and gives a unique one with that much room. It may be too short to be long.
String *relocate(Str string, int64_t before, int64_t after) {
  const Text text(string);
  String *unique =
      !isShort(string) && isUnique(storedString(string)) ? longString(string) : nullptr;
  if (unique && before == roomBefore(unique)) {
    String *moved = resizeBlock(unique, before + unique->size + after);
    moved->bytes = moved->storage() + before;
    return moved;
  }
  String *moved = newString(before + text.size() + after, text.characters());
  moved->bytes += before;
  moved->size = std::ssize(text);
  copyBytes(moved->bytes, text);
  if (unique)
    moved->index = std::exchange(unique->index, nullptr);
  release(string);
  return moved;
}

/// Consumes a unique string. Its index has the size that the string once had, so that goes too.
Str shrinkToFit(Str string) {
  String *moved = relocate(string, 0, 0);
  if (moved->index)
    std::exchange(moved->index, nullptr)->destroy();
  return toStr(moved);
}

/// Consumes a string, and gives a unique one with room for that many more bytes.
inline String *makeRoom(Str string, int64_t before, int64_t after) {
  if (isShort(string))
    return relocate(string, before, after);
  String *held = claim(longString(string));
  if (!isUnique(held))
    return relocate(toStr(held), before, after);
  if (before <= roomBefore(held) && after <= roomAfter(held)) [[likely]]
    return held;
  return relocate(toStr(held), roomAtEnd(held->size, before, roomBefore(held)),
                  roomAtEnd(held->size, after, roomAfter(held)));
}

/// Consumes a string, and puts `piece` in place of the text between two cuts.
Str splice(Str string, Cut first, Cut end, Str piece) {
  const Text added(piece);
  const Cut last = endOf(Text(string));
  const Cut growth{added.characters() - (end.position - first.position),
                   std::ssize(added) - (end.offset - first.offset)};
  checkLength(last.position + growth.position);

  // A piece that is the string itself would move while it is read.
  if (last.offset + growth.offset <= static_cast<int64_t>(shortCapacity) || string == piece) {
    const Text text(string);
    const Str result =
        buildString(last.offset + growth.offset, last.position + growth.position, [&](char *out) {
          copyBytes(out, slice(text, 0, first.offset));
          copyBytes(out + first.offset, added);
          copyBytes(out + first.offset + added.size(), from(text, end.offset));
        });
    release(string);
    return result;
  }

  const int64_t extra = std::max<int64_t>(growth.offset, 0);
  String *result = nullptr;
  if (end.offset == 0) {
    result = makeRoom(string, extra, 0);
    moveStart(result, {-growth.position, -growth.offset});
  } else {
    result = makeRoom(string, 0, extra);
    if (growth.offset != 0 || growth.position != 0) {
      copyBytes(result->bytes + end.offset + growth.offset,
                {result->bytes + end.offset, result->bytes + last.offset});
      if (result->index)
        result->index->keepFirst(first.position);
    }
    result->size += growth.offset;
    result->length += growth.position;
  }
  copyBytes(result->bytes + first.offset, added);
  return toStr(result);
}

/// Consumes a string, and gives its text between two cuts.
Str substring(Str string, Cut first, Cut end) {
  const int64_t size = end.offset - first.offset;
  const int64_t length = end.position - first.position;
  if (length == lengthOf(string))
    return string;

  if (size > static_cast<int64_t>(shortCapacity)) {
    String *held = claim(storedString(string));
    string = toStr(held);
    if (isUnique(held)) {
      narrow(held, first, end);
      return isMostlyEmpty(size, held->blockSize) ? shrinkToFit(string) : string;
    }
    String *owner = isView(held) ? held->owner : held;
    if (size > largestCopiedText &&
        deservesView(owner, owner->size, size, end.offset == held->size)) {
      if (!isUniqueView(held)) {
        auto *view = static_cast<String *>(allocate(sizeof(String)));
        *view = *held;
        view->count = countStep | viewBit;
        if (!isView(held)) {
          view->owner = held;
          view->start = 0;
        }
        retain(toStr(view->owner));
        release(string);
        held = view;
      }
      narrow(held, first, end);
      return toStr(held);
    }
  }
  heap.itemsCopied += size;
  const Str copy = makeString(slice(Text(string), first.offset, end.offset), length);
  release(string);
  return copy;
}

/// Updates a unique string whose index holds its text. Its block always has room for the bytes, so
/// that they can come back without moving it.
Str setCodePoint(String *string, int64_t position, char32_t character) {
  const char32_t old = std::exchange(string->index->codePoints()[position], character);
  string->size += static_cast<int64_t>(encodedSize(character) - encodedSize(old));
  if (string->size > storageSize(string))
    string = resizeBlock(string, string->size + growthFor(string->size));
  // Generated code reads the bytes of an ASCII string.
  if (string->size == string->length)
    restoreBytes(string);
  return toStr(string);
}

[[gnu::noinline]] Str sliceAnyString(Str string, int64_t first, int64_t end) {
  const Cut start = cutAt(string, first);
  return substring(string, start, cutAt(string, end));
}

/// Consumes a string, and gives its characters from `first` up to `end`, which are in order and in
/// range. ASCII text makes no call if the part is short or stays where it is.
[[gnu::always_inline]] inline Str sliceString(Str string, int64_t first, int64_t end) {
  const int64_t size = end - first;
  if (isShort(string)) {
    if (lengthOf(string) != static_cast<int64_t>(shortSize(string)))
      return sliceAnyString(string, first, end);
    const uint64_t rest = bitsOf(string) >> shortTextShift >> 8 * first;
    return shortString(rest & ~(UINT64_MAX << 8 * size), size, size);
  }
  String *held = storedString(string);
  if (held->length != held->size)
    return sliceAnyString(string, first, end);
  if (size <= static_cast<int64_t>(shortCapacity)) {
    const Str part = shortString(packBytes({held->bytes + first, held->bytes + end}), size, size);
    heap.itemsCopied += size;
    release(string);
    return part;
  }
  if (held->count >= 2 * countStep && size <= largestCopiedText && size != held->size) {
    heap.itemsCopied += size;
    const Str part = makeLongString({held->bytes + first, held->bytes + end}, size);
    held->count -= countStep;
    return part;
  }
  if (!isUnique(held) || held->index || isMostlyEmpty(size, held->blockSize))
    return substring(string, {first, first}, {end, end});
  held->bytes += first;
  held->length = held->size = size;
  return string;
}

/// Consumes a string, and adds one that is not empty at its end. The result must be long.
[[gnu::noinline]] Str appendAnyString(Str string, Str suffix) {
  const Text added(suffix);
  if (!isShort(string) && isUnique(storedString(string)) && string != suffix) {
    checkLength(lengthOf(string) + added.characters());
    String *grown = makeRoom(string, 0, std::ssize(added));
    copyText(grown->bytes + grown->size, added);
    grown->size += std::ssize(added);
    grown->length += added.characters();
    heap.itemsCopied += added.size();
    return toStr(grown);
  }
  if (string == emptyString)
    return retain(suffix);
  if (!isShort(string) && isUniqueView(storedString(string)))
    return stacc_string_insert(string, lengthOf(string), suffix);
  const Text text(string);
  const int64_t size = std::ssize(text) + std::ssize(added);
  String *joined =
      newString(std::max(size, firstStorageSize), text.characters() + added.characters());
  joined->size = size;
  copyText(copyText(joined->bytes, text), added);
  heap.itemsCopied += size;
  release(string);
  return toStr(joined);
}

bool isWide(Str string) { return !isShort(string) && !storedString(string)->bytes; }

[[gnu::noinline]] Str setAnyCharacter(Str string, int64_t index, Str character) {
  const auto codePoint = static_cast<char32_t>(stacc_decode_character(character));
  String *unique =
      !isShort(string) && isUnique(storedString(string)) ? storedString(string) : nullptr;
  if (unique && isWide(string))
    return setCodePoint(unique, index, codePoint);

  const Cut first = cutAt(string, index);
  const size_t oldSize = characterSize(Text(string)[first.offset]);
  if (unique && oldSize == shortSize(character)) {
    encode(codePoint, unique->bytes + first.offset);
    return string;
  }
  if (unique && unique->size - first.offset > largestCheapMove &&
      StringIndex::of(unique).noteResize(unique))
    return setCodePoint(unique, index, codePoint);
  return splice(string, first, {index + 1, first.offset + static_cast<int64_t>(oldSize)},
                character);
}

} // namespace

String *newString(size_t size, int64_t length) {
  checkLength(length);
  const size_t blockSize = roundToGranule(sizeof(String) + size);
  auto *string = static_cast<String *>(allocate(blockSize));
  string->count = countStep;
  string->length = length;
  string->bytes = string->storage();
  string->size = static_cast<int64_t>(size);
  string->blockSize = blockSize;
  string->index = nullptr;
  return string;
}

Str makeLongString(std::string_view text, int64_t length) {
  String *string = newString(text.size(), length);
  copyText(string->bytes, text);
  return toStr(string);
}

Str dropEnds(Str string, std::string_view start, std::string_view end) {
  const Cut last = endOf(Text(string));
  return substring(string, {countCharacters(start), std::ssize(start)},
                   {last.position - countCharacters(end), last.offset - std::ssize(end)});
}

Str stacc_string_at(Str string, int64_t index) {
  if (isWide(string))
    return stacc_encode_character(storedString(string)->index->codePoints()[index]);
  const Text text(string);
  if (text.isAllAscii())
    return asciiCharacter(text.data()[index]);
  const char *character = text.data() + cutAt(string, index).offset;
  return makeString({character, characterSize(*character)}, 1);
}

Str stacc_string_set(Str string, int64_t index, Str character) {
  if (!isAsciiCharacter(character))
    return setAnyCharacter(string, index, character);
  if (isShortAscii(string)) {
    const uint64_t others = shortText(string) & ~(uint64_t{UINT8_MAX} << 8 * index);
    return withShortText(string, others | shortText(character) << 8 * index);
  }
  String *held = storedString(string);
  if (isShort(string) || !isUnique(held) || held->length != held->size)
    return setAnyCharacter(string, index, character);
  held->bytes[index] = static_cast<char>(shortText(character));
  return string;
}

Str stacc_string_concat(Str string, Str suffix) {
  if (isShort(suffix)) {
    const uint64_t text = bitsOf(suffix) >> shortTextShift;
    const size_t size = shortSize(suffix);
    if (isShort(string)) {
      if (shortSize(string) + size <= shortCapacity)
        return Str{bitsOf(string) - shortStringBit +
                   bitsOf(shortString(text << 8 * shortSize(string), size, lengthOf(suffix)))};
    } else if (String *held = storedString(string); isUnique(held) && held->bytes &&
                                                    roomAfter(held) >= int64_t{sizeof text} &&
                                                    held->length + lengthOf(suffix) <= maxLength) {
      std::memcpy(held->bytes + held->size, &text, sizeof text);
      held->size += static_cast<int64_t>(size);
      held->length += lengthOf(suffix);
      return string;
    }
  }
  return suffix == emptyString ? string : appendAnyString(string, suffix);
}

Str stacc_string_add(Str left, Str right) {
  const auto isReusable = [](Str string) {
    return !isShort(string) && storedString(string)->count < 2 * countStep;
  };
  if (isReusable(right) && (!isReusable(left) || lengthOf(left) < lengthOf(right))) {
    right = stacc_string_prepend(right, left);
    release(left);
    return right;
  }
  left = stacc_string_concat(left, right);
  release(right);
  return left;
}

Str stacc_string_prepend(Str string, Str prefix) { return stacc_string_insert(string, 0, prefix); }

[[gnu::noinline]] Str stacc_string_insert(Str string, int64_t index, Str piece) {
  if (piece == emptyString)
    return string;
  if (string == emptyString)
    return retain(piece);
  const Cut cut = cutAt(string, index);
  return splice(string, cut, cut, piece);
}

Str stacc_string_slice(Str string, int64_t first, int64_t end) {
  end = std::min(end, lengthOf(string));
  return sliceString(string, std::min(first, end), end);
}

int64_t stacc_string_slice_equal(Str string, int64_t first, int64_t end, Str other) {
  const int64_t length = end - first;
  if (length != lengthOf(other))
    return toFlag(false);
  if (const String *whole = storedString(string);
      !isShort(string) && whole->bytes && whole->length == whole->size) {
    const std::string_view part(whole->bytes + first, length);
    return toFlag(part.size() <= shortCapacity ? makeString(part, length) == other
                                               : isSameText(part, Text(other)));
  }
  const Str part = sliceString(retain(string), first, end);
  const bool isEqual = isSameText(Text(part), Text(other));
  release(toValue(part));
  return toFlag(isEqual);
}

int64_t stacc_decode_character(Str character) {
  const Text text(character);
  const char *next = text.data();
  return decodeNext(next);
}

Str stacc_encode_character(int64_t codePoint) {
  const auto character = static_cast<char32_t>(codePoint);
  if (encodedSize(character) == 1)
    return asciiCharacter(static_cast<uint8_t>(character));
  return buildString(encodedSize(character), 1, [&](char *out) { encode(character, out); });
}

} // namespace stacc::rt
