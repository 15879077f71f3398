#include "runtime/io/TextReader.h"

#include "runtime/io/Descriptor.h"
#include "runtime/values/String.h"

#include <cerrno>

namespace stacc::rt {

ssize_t TextReader::readPiece(std::span<char> into) {
  return source ? source(into) : readSome(fd, into);
}

void TextReader::decode(std::string_view bytes) {
  if (!isEncodingKnown) {
    if (isPartialByteOrderMark(bytes)) {
      carried = bytes.size();
      return;
    }
    const ByteOrderMark mark = findByteOrderMark(bytes);
    isEncodingKnown = true;
    encoding = mark.encoding;
    bytes.remove_prefix(mark.size);
  }
  if (encoding == Encoding::Utf8) {
    carried = 0;
    ready = bytes;
    return;
  }
  Buffer text;
  bytes.remove_prefix(transcodeUtf16(bytes, encoding, text).consumed);
  ready = {transcoded, std::ranges::copy(text.view(), transcoded).out};
  carried = bytes.size();
  std::memmove(raw, bytes.data(), carried);
}

void TextReader::refill() {
  while (ready.empty() && !hasEnded) {
    const ssize_t size = readPiece(std::span(raw).subspan(carried));
    if (size < 0) {
      error = errno;
      return;
    }
    hasEnded = size == 0;
    if (!hasEnded)
      decode({raw, carried + size});
    else if (carried > 0)
      ready = isEncodingKnown ? "\uFFFD" : std::string_view(raw, carried);
  }
  if (hasEnded)
    carried = 0;
}

std::string_view TextReader::takeLine(Buffer &scratch) {
  for (std::string_view bytes; !(bytes = peek()).empty();) {
    const size_t end = bytes.find('\n');
    if (end == std::string_view::npos) {
      take(bytes.size());
      checkLength((scratch << bytes).size());
      continue;
    }
    take(end + 1);
    std::string_view line = slice(bytes, 0, end);
    if (!scratch.empty())
      line = (scratch << line).view();
    line.remove_suffix(line.ends_with('\r') ? 1 : 0);
    return line;
  }
  return scratch.view();
}

void TextReader::takeRest(Buffer &out) {
  out << std::exchange(ready, {});
  while (!hasEnded) {
    const size_t kept = out.size();
    checkLength(kept);
    const ssize_t size = readPiece({out.extend(readSize), readSize});
    if (size < 0) {
      error = errno;
      return;
    }
    out.truncate(kept + size);
    hasEnded = size == 0;
  }
}

} // namespace stacc::rt
