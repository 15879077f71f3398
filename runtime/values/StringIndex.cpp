#include "runtime/values/StringIndex.h"

#include <utility>

namespace stacc::rt {
namespace {

constexpr int strideShift = 4;
constexpr int64_t stride = 1 << strideShift;
/// This close to either end, scanning is as quick as an index.
constexpr int64_t nearEnd = 2 * stride;
/// About as many moves of the text as cost the same as decoding it and encoding it again.
constexpr int64_t resizesBeforeWidening = 32;

} // namespace

int64_t byteOffset(String *string, int64_t position) {
  const char *bytes = string->bytes;
  if (string->length == string->size)
    return position;
  const int64_t following = string->length - position;
  if (position < nearEnd && position <= following)
    return skipCharacters(bytes, position) - bytes;
  if (following < nearEnd)
    return skipCharactersBack(bytes + string->size, following) - bytes;
  if (!isView(string))
    return StringIndex::of(string).find(*string, position);
  String *owner = string->owner;
  return StringIndex::of(owner).find(*owner, string->start + position) - (bytes - owner->bytes);
}

StringIndex &StringIndex::of(String *string) {
  const int64_t needed = string->length / stride + 2;
  if (string->index && string->index->ringSize >= needed) [[likely]]
    return *string->index;

  StringIndex fresh{};
  fresh.ringSize = static_cast<int64_t>(std::bit_ceil(static_cast<uint64_t>(needed)));
  fresh.highest = -1;
  auto *index = static_cast<StringIndex *>(allocate(fresh.blockSize()));
  *index = fresh;
  if (StringIndex *old = std::exchange(string->index, index))
    old->destroy();
  return *index;
}

void StringIndex::destroy() {
  if (wideText)
    deallocate(wideText, wideBlockSize);
  deallocate(this, blockSize());
}

void StringIndex::markBlocks() {
  if (wideText)
    mark(wideText, wideBlockSize);
  mark(this, blockSize());
}

int64_t StringIndex::firstCheckpointInString() const {
  return (firstCharacter + stride - 1) >> strideShift;
}

/// Extends the known checkpoints as far as that one.
void StringIndex::reach(const String &string, int64_t number) {
  const auto textAt = [&](int64_t known) { return string.bytes + (checkpoint(known) - firstByte); };
  const auto record = [&](int64_t found, const char *text) {
    checkpoint(found) = firstByte + (text - string.bytes);
    heap.itemsCopied += stride;
  };
  if (lowest > highest) {
    lowest = highest = firstCheckpointInString();
    record(lowest, skipCharacters(string.bytes, lowest * stride - firstCharacter));
  }
  for (; highest < number; ++highest)
    record(highest + 1, skipCharacters(textAt(highest), stride));
  for (; lowest > number; --lowest)
    record(lowest - 1, skipCharactersBack(textAt(lowest), stride));
}

int64_t StringIndex::find(const String &string, int64_t position) {
  const int64_t wanted = firstCharacter + position;
  if (wanted < cursorCharacter || wanted - cursorCharacter > 2) {
    const int64_t number = wanted >> strideShift;
    if (number < lowest || number > highest)
      reach(string, number);
    cursorCharacter = number * stride;
    cursorByte = checkpoint(number);
  }
  const char *cursor = string.bytes + (cursorByte - firstByte);
  const int64_t offset = skipCharacters(cursor, wanted - cursorCharacter) - string.bytes;
  cursorCharacter = wanted;
  cursorByte = firstByte + offset;
  return offset;
}

void StringIndex::moveStart(int64_t characters, int64_t bytes) {
  cursorCharacter = firstCharacter += characters;
  cursorByte = firstByte += bytes;
  lowest = std::max(lowest, firstCheckpointInString());
}

void StringIndex::keepFirst(int64_t length) {
  cursorCharacter = firstCharacter;
  cursorByte = firstByte;
  highest = std::min(highest, (firstCharacter + length) >> strideShift);
}

bool StringIndex::noteResize(String *string) {
  if (++resizes < resizesBeforeWidening)
    return false;
  wideBlockSize = string->length * sizeof(char32_t);
  wideText = static_cast<char32_t *>(allocate(wideBlockSize));
  char32_t *next = wideText;
  forEachCharacter(Text(toStr(string)), [&](char32_t character) { *next++ = character; });
  heap.itemsCopied += string->length;
  string->bytes = nullptr;
  return true;
}

void StringIndex::giveBackText(String *string) {
  char *next = string->bytes = string->storage();
  for (const char32_t character : std::span(wideText, string->length))
    next = encode(character, next);
  heap.itemsCopied += string->length;
  deallocate(std::exchange(wideText, nullptr), wideBlockSize);
  resizes = 0;
  keepFirst(0);
}

void restoreBytes(String *string) { string->index->giveBackText(string); }

} // namespace stacc::rt
