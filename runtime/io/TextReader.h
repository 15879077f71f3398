// Reads a descriptor piece by piece, as UTF-8 without a byte order mark, whether it arrives as that
// or as UTF-16.
#pragma once

#include "runtime/io/Encoding.h"

#include <sys/types.h>
#include <utility>

namespace stacc::rt {

/// A new one reads standard input, and is all zeros, so that it takes no room in an executable.
class TextReader {
public:
  void readFrom(int descriptor) { fd = descriptor; }
  /// A function like `readSome`, to call in its place.
  using Source = ssize_t (*)(std::span<char> into);
  void readThrough(Source function) { source = function; }
  [[nodiscard]] int descriptor() const { return fd; }

  /// The bytes that have been read and not yet taken, after waiting for some if there are none.
  /// Empty at the end, and when reading has failed.
  std::string_view peek() {
    if (ready.empty())
      refill();
    return ready;
  }
  void take(size_t size) { ready.remove_prefix(size); }
  /// The next line without its end. It points into the reader, or into `scratch` if it came in
  /// pieces.
  std::string_view takeLine(Buffer &scratch);
  /// Appends all that has not been taken, and decodes none of what it reads.
  void takeRest(Buffer &out);

  /// The `errno` of the last read that failed, or zero. Asking forgets it.
  int takeError() { return std::exchange(error, 0); }
  /// The end holds until this says otherwise, since a terminal gives more after it.
  void setEnded(bool isAtEnd) { hasEnded = isAtEnd; }

private:
  ssize_t readPiece(std::span<char> into);
  void refill();
  void decode(std::string_view bytes);

  static constexpr size_t readSize = 65536;

  int fd = 0;
  Source source = nullptr;
  int error = 0;
  bool hasEnded = false;
  bool isEncodingKnown = false;
  Encoding encoding = Encoding::Utf8;
  std::string_view ready;
  /// The start of `raw` holds this many bytes of a character or a mark that a read cut in two.
  size_t carried = 0;
  char raw[readSize] = {};
  /// Each two bytes of UTF-16 become at most three.
  char transcoded[readSize / 2 * 3] = {};
};

} // namespace stacc::rt
