#include "runtime/io/Input.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Encoding.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <unistd.h>
#include <utility>

namespace stacc::rt {
namespace {

char raw[65536];
/// The start of `raw` holds this many bytes of a character or a mark that a read cut in two.
size_t carried;
/// Each two bytes of UTF-16 become at most three.
char transcoded[sizeof raw / 2 * 3];

std::string_view ready;
bool isEncodingKnown;
Encoding encoding;
bool hasEnded;
int hostError;
TypedAhead typedAhead;
void *typedAheadHost;

ssize_t readInput(std::span<char> into) {
  if (typedAhead) {
    // The host echoes it, and a question must come before its answer.
    flushOutput();
    if (const std::optional<size_t> size = typedAhead(typedAheadHost, into))
      return static_cast<ssize_t>(*size);
  }
  return readSome(STDIN_FILENO, into);
}

void failToRead(int error) {
  if (!isRunning()) {
    hasEnded = true;
    hostError = error;
    return;
  }
  Buffer message;
  formatMessage(message, "{word} cannot read standard input: ");
  appendReason(message, error);
  failWithText(message.view());
}

void decode(std::string_view bytes) {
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

[[gnu::noinline]] void refill() {
  while (ready.empty() && !hasEnded) {
    const ssize_t size = readInput(std::span(raw).subspan(carried));
    if (size < 0)
      return failToRead(errno);
    hasEnded = size == 0;
    if (!hasEnded)
      decode({raw, carried + size});
    else if (carried > 0)
      ready = isEncodingKnown ? "\uFFFD" : std::string_view(raw, carried);
  }
  if (hasEnded)
    carried = 0;
}

/// The next line without its end. It points into the input, or into `scratch` if it came in pieces.
std::string_view takeLine(Buffer &scratch) {
  for (std::string_view bytes; !(bytes = peekInput()).empty();) {
    const size_t end = bytes.find('\n');
    if (end == std::string_view::npos) {
      takeInput(bytes.size());
      checkLength((scratch << bytes).size());
      continue;
    }
    takeInput(end + 1);
    std::string_view line = slice(bytes, 0, end);
    if (!scratch.empty())
      line = (scratch << line).view();
    line.remove_suffix(line.ends_with('\r') ? 1 : 0);
    return line;
  }
  return scratch.view();
}

} // namespace

std::string_view peekInput() {
  if (ready.empty())
    refill();
  return ready;
}

void takeInput(size_t size) { ready.remove_prefix(size); }

int readRestOfInput(Buffer &out) {
  constexpr size_t readSize = 65536;
  out << std::exchange(ready, {});
  while (!hasEnded) {
    const size_t kept = out.size();
    checkLength(kept);
    const ssize_t size = readInput({out.extend(readSize), readSize});
    if (size < 0)
      return errno;
    out.truncate(kept + size);
    hasEnded = size == 0;
  }
  return 0;
}

void setTypedAhead(void *host, TypedAhead source) {
  typedAheadHost = host;
  typedAhead = source;
}

void forgetEndOfInput() { hasEnded = false; }

bool readInputLine(Buffer &out, size_t limit) {
  const size_t start = out.size();
  for (std::string_view bytes; out.size() <= limit && !(bytes = peekInput()).empty();) {
    const size_t end = bytes.find('\n');
    const size_t size = end == std::string_view::npos ? bytes.size() : end + 1;
    out << slice(bytes, 0, size);
    takeInput(size);
    if (end != std::string_view::npos)
      break;
  }
  return out.size() > start;
}

int inputError() { return hostError; }

int64_t stacc_has_input() { return toFlag(!peekInput().empty()); }

Str stacc_next_line() {
  Buffer scratch;
  const std::string_view line = takeLine(scratch);
  return isFailing() ? emptyString : stringFromBytes(line);
}

Str stacc_read_all() {
  Buffer all;
  for (std::string_view bytes; !(bytes = peekInput()).empty(); takeInput(bytes.size()))
    checkLength((all << bytes).size());
  return isFailing() ? emptyString : stringFromBytes(all.view());
}

} // namespace stacc::rt
