#include "runtime/io/Output.h"

#include "runtime/host/Diagnostic.h"
#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

#include <unistd.h>
#include <utility>

namespace stacc::rt {
namespace {

enum class Buffering : uint8_t { Undecided, ByLine, ByBlock };

char buffer[65536];
size_t buffered;
Buffering buffering;
bool endsInsideLine;
bool outputLost;

void send(std::string_view bytes) {
  if (bytes.empty())
    return;
  endsInsideLine = !bytes.ends_with('\n');
  const int error = writeAll(STDOUT_FILENO, bytes);
  if (error == 0)
    return pollInterrupt();

  // The word that happened to fill the buffer is not at fault, so the message has no place.
  Buffer message;
  appendReason(message << "cannot write to standard output: ", error);
  if (isRunning()) {
    stacc_state.site = nowhereSite;
    failFatally(message.view());
  }
  outputLost = true;
  Diagnostic diagnostic;
  diagnostic.message = message.view();
  report(diagnostic);
}

bool hasRoomForBlock(size_t size) {
  return buffering == Buffering::ByBlock && size <= sizeof buffer - buffered;
}

[[gnu::noinline]] void writeSlowly(std::string_view bytes) {
  if (buffering == Buffering::Undecided)
    buffering = isatty(STDOUT_FILENO) ? Buffering::ByLine : Buffering::ByBlock;
  if (bytes.size() > sizeof buffer - buffered)
    flushOutput();
  if (bytes.size() > sizeof buffer)
    return send(bytes);
  buffered = std::ranges::copy(bytes, buffer + buffered).out - buffer;
  if (buffering == Buffering::ByLine && bytes.find('\n') != std::string_view::npos)
    flushOutput();
}

[[gnu::noinline]] void writeAnyValue(Value value) {
  if (tagOf(value) == Tag::String) {
    const Text text(asString(value));
    return text.isAllAscii() ? writeOutput(text) : writeText(text);
  }
  Buffer text;
  show(text, value);
  writeText(text.view());
}

} // namespace

void writeOutput(std::string_view bytes) {
  if (!hasRoomForBlock(bytes.size()))
    return writeSlowly(bytes);
  buffered = std::ranges::copy(bytes, buffer + buffered).out - buffer;
}

void writeText(std::string_view text) {
  Buffer scratch;
  writeOutput(toBytes(text, scratch));
}

void flushOutput() { send({buffer, std::exchange(buffered, 0)}); }

bool takeUnfinishedLine() {
  flushOutput();
  return std::exchange(endsInsideLine, false);
}

bool wasOutputLost() { return outputLost; }

void stacc_write(Value value) {
  if (tagOf(value) == Tag::Integer && hasRoomForBlock(integerRoom))
    buffered = formatInteger(buffer + buffered, asInteger(value)) - buffer;
  else
    writeAnyValue(value);
}

void stacc_newline() { writeOutput("\n"); }

void stacc_print(Value value) {
  stacc_write(value);
  stacc_newline();
}

void stacc_warn(Value value) {
  flushOutput();
  Buffer text;
  display(text, value);
  Buffer scratch;
  writeAll(STDERR_FILENO, toBytes((text << '\n').view(), scratch));
}

} // namespace stacc::rt
