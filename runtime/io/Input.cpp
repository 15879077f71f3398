#include "runtime/io/Input.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/TextReader.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

constinit TextReader reader;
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

/// Raises the error that the reader has met, if it has.
void checkReading() {
  const int error = reader.takeError();
  if (error == 0)
    return;
  if (!isRunning()) {
    reader.setEnded(true);
    hostError = error;
    return;
  }
  Buffer message;
  formatMessage(message, "{word} cannot read standard input: ");
  appendReason(message, error);
  failWithText(message.view());
}

} // namespace

TextReader &standardInput() { return reader; }

std::string_view peekInput() {
  const std::string_view bytes = reader.peek();
  if (bytes.empty())
    checkReading();
  return bytes;
}

void takeInput(size_t size) { reader.take(size); }

int readRestOfInput(Buffer &out) {
  reader.takeRest(out);
  return reader.takeError();
}

void setTypedAhead(void *host, TypedAhead source) {
  typedAheadHost = host;
  typedAhead = source;
  reader.readThrough(readInput);
}

void forgetEndOfInput() { reader.setEnded(false); }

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
  const std::string_view line = reader.takeLine(scratch);
  checkReading();
  return isFailing() ? emptyString : stringFromBytes(line);
}

Str stacc_read_all() {
  Buffer all;
  for (std::string_view bytes; !(bytes = peekInput()).empty(); takeInput(bytes.size()))
    checkLength((all << bytes).size());
  return isFailing() ? emptyString : stringFromBytes(all.view());
}

Bytes *stacc_read_all_bytes() {
  Buffer all;
  reader.takeRest(all);
  checkReading();
  return isFailing() ? nullptr : makeBytes(all.view());
}

} // namespace stacc::rt
