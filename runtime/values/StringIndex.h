// Finds a character of a long string that is not ASCII, in amortised constant time.
//
// The index remembers where every sixteenth character starts, as far as anyone has looked, and
// where the last one looked for was. It numbers characters and bytes from a point that stays put
// as the string grows and shrinks at either end, and keeps its checkpoints in a ring, so those
// changes cost it nothing.
//
// Replacing a character by one of another size moves all the text after it. When that keeps
// happening to a string, the index takes the text over as an array of code points, until the bytes
// are next wanted.
#pragma once

#include "runtime/values/String.h"

namespace stacc::rt {

/// Where the character at `position`, which may be the length, starts in `string->bytes`.
int64_t byteOffset(String *string, int64_t position);

class StringIndex {
public:
  /// The index of a string that is no view, made if need be.
  static StringIndex &of(String *string);
  void destroy();
  void markBlocks();

  int64_t find(const String &string, int64_t position);

  /// The string has lost that much from its front, or gained it if it is negative.
  void moveStart(int64_t characters, int64_t bytes);
  /// Only the first `length` characters are still where they were.
  void keepFirst(int64_t length);

  /// Notes one more change of a character's size. True if the index has now taken over the text.
  bool noteResize(String *string);
  /// The text, while the string has no bytes.
  [[nodiscard]] char32_t *codePoints() const { return wideText; }
  void giveBackText(String *string);

private:
  [[nodiscard]] size_t blockSize() const { return sizeof *this + ringSize * sizeof(int64_t); }
  int64_t &checkpoint(int64_t number) {
    return reinterpret_cast<int64_t *>(this + 1)[number & (ringSize - 1)];
  }
  [[nodiscard]] int64_t firstCheckpointInString() const;
  void reach(const String &string, int64_t number);

  int64_t ringSize;
  /// The numbers of the string's first character and byte.
  int64_t firstCharacter;
  int64_t firstByte;
  /// The checkpoints that are known, with both ends included.
  int64_t lowest;
  int64_t highest;
  int64_t cursorCharacter;
  int64_t cursorByte;

  int64_t resizes;
  char32_t *wideText;
  size_t wideBlockSize;
};

} // namespace stacc::rt
