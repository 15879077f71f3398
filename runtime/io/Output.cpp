#include "runtime/io/Output.h"

#include "runtime/host/Diagnostic.h"
#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Signals.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

#include <atomic>
#include <climits>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace stacc::rt {

size_t bufferedOutput;
void (*flushForeignOutput)();

namespace {

enum class Buffering : uint8_t { Undecided, ByLine, ByBlock };

// A signal handler reads these. At every instruction, the output that is still owed is `unsent`
// and then the first `bufferedOutput` bytes of `buffer`, unless a PostponedEnd lives.
char buffer[65536];
std::string_view unsent;

Buffering buffering;
bool endsInsideLine;
bool outputLost;

void setBufferEnd(const char *end) {
  std::atomic_signal_fence(std::memory_order_release);
  bufferedOutput = end - buffer;
}

void addToBuffer(std::string_view bytes) {
  setBufferEnd(std::ranges::copy(bytes, buffer + bufferedOutput).out);
}

/// Small pieces let a slow reader be told from one that has stopped.
bool writeInPieces(std::string_view bytes) {
  while (!bytes.empty()) {
    pollfd output{STDOUT_FILENO, POLLOUT, 0};
    poll(&output, 1, -1);
    std::string_view piece = bytes;
    piece.remove_suffix(piece.size() - std::min<size_t>(piece.size(), PIPE_BUF));
    const size_t size = piece.size();
    if (writeSome(STDOUT_FILENO, piece) != 0)
      return false;
    bytes.remove_prefix(size - piece.size());
    noteProgress();
  }
  return true;
}

void writeWhatIsOwed() {
  if (flushForeignOutput)
    flushForeignOutput();
  if (writeInPieces(unsent))
    writeInPieces({buffer, bufferedOutput});
}

/// Gives zero or an `errno`.
int sendBuffer() {
  for (bool isFirst = true;; isFirst = false) {
    {
      const PostponedEnd postponed;
      if (isFirst)
        unsent = {buffer, std::exchange(bufferedOutput, 0)};
      const int error = writeSome(STDOUT_FILENO, unsent);
      if (error != 0 || unsent.empty()) {
        unsent = {};
        return error;
      }
    }
    waitForRoom(STDOUT_FILENO);
  }
}

void finishSending(std::string_view bytes, int error) {
  endsInsideLine = !bytes.ends_with('\n');
  if (endIfPipeClosed(error) == 0)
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
  return buffering == Buffering::ByBlock && size <= sizeof buffer - bufferedOutput;
}

[[gnu::noinline]] void writeSlowly(std::string_view bytes) {
  if (buffering == Buffering::Undecided) {
    buffering = isatty(STDOUT_FILENO) ? Buffering::ByLine : Buffering::ByBlock;
    beforeEndingBySignal(writeWhatIsOwed);
  }
  if (bytes.size() > sizeof buffer - bufferedOutput)
    flushOutput();
  if (bytes.size() > sizeof buffer)
    return finishSending(bytes, writeAll(STDOUT_FILENO, bytes));
  addToBuffer(bytes);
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

void writeValue(Value value) {
  if (tagOf(value) == Tag::Integer && hasRoomForBlock(integerRoom))
    setBufferEnd(formatInteger(buffer + bufferedOutput, asInteger(value)));
  else
    writeAnyValue(value);
}

} // namespace

void writeOutput(std::string_view bytes) {
  if (!hasRoomForBlock(bytes.size()))
    return writeSlowly(bytes);
  addToBuffer(bytes);
}

void writeText(std::string_view text) {
  Buffer scratch;
  writeOutput(toBytes(text, scratch));
}

void flushOutput() {
  if (flushForeignOutput)
    flushForeignOutput();
  const std::string_view bytes(buffer, bufferedOutput);
  if (bytes.empty())
    // An interrupt at the prompt gives up what was waiting for room.
    unsent = {};
  else
    finishSending(bytes, sendBuffer());
}

bool takeUnfinishedLine() {
  flushOutput();
  return std::exchange(endsInsideLine, false);
}

bool wasOutputLost() { return outputLost; }

void stacc_write(Value value) {
  if (tagOf(value) == Tag::Bytes)
    writeOutput(asBytes(value)->view());
  else
    writeValue(value);
}

void stacc_newline() { writeOutput("\n"); }

void stacc_print(Value value) {
  writeValue(value);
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
