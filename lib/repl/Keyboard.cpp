#include "lib/repl/Keyboard.h"

#include "lib/repl/Interrupts.h"
#include "lib/support/Text.h"
#include "runtime/values/Utf8.h"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <utility>

namespace stacc::repl {
namespace {

using Kind = Keyboard::Event::Kind;

constexpr std::string_view pasteStart = "\033[200~";
constexpr std::string_view pasteEnd = "\033[201~";
constexpr char escape = '\033';
constexpr char controlD = 4;
/// An Escape that nothing follows for this long is the key, and not the start of a mark.
constexpr timespec escapePatience{.tv_sec = 0, .tv_nsec = 100'000'000};

std::atomic<bool> wasResized;
std::atomic<bool> wasResumed;

void noteSignal(int signal) { (signal == SIGWINCH ? wasResized : wasResumed) = true; }

size_t bytesAtTerminal() {
  int count = 0;
  return ioctl(STDIN_FILENO, FIONREAD, &count) == 0 ? count : 0;
}

/// Gives Character once there is input, or the signal that came instead, or nothing if time ran
/// out.
std::optional<Kind> waitForInput(const timespec *patience) {
  // Held back except during the wait, so that none slips in between the test and the wait.
  sigset_t watched;
  sigset_t usual;
  sigemptyset(&watched);
  for (const int signal : {SIGINT, SIGWINCH, SIGCONT, SIGTSTP})
    sigaddset(&watched, signal);
  sigprocmask(SIG_BLOCK, &watched, &usual);

  std::optional<Kind> result;
  pollfd input{STDIN_FILENO, POLLIN, 0};
  for (int ready = -1; !result && ready != 0;) {
    if (takeInterrupt())
      result = Kind::Interrupted;
    else if (wasResized.exchange(false))
      result = Kind::Resized;
    else if (wasResumed.exchange(false))
      result = Kind::Resumed;
    else if (ready = ppoll(&input, 1, patience, &usual); ready > 0)
      result = Kind::Character;
    else if (ready < 0 && errno != EINTR)
      result = Kind::Ended;
  }
  sigprocmask(SIG_SETMASK, &usual, nullptr);
  // What was typed after an interrupt belongs to the next line.
  return result == Kind::Character && takeInterrupt() ? Kind::Interrupted : result;
}

bool isControl(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7F'; }

} // namespace

Keyboard::Keyboard() {
  struct sigaction action{};
  action.sa_handler = noteSignal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGWINCH, &action, nullptr);
  sigaction(SIGCONT, &action, nullptr);
}

void Keyboard::noteResumed() { wasResumed = true; }

void Keyboard::beginLine() {
  wasResumed = false;
  typedAhead = bytesAtTerminal();
}

void Keyboard::endLine() {
  // These came with their line ends as they were sent, which a program would not know for such.
  for (size_t left = bytesAtTerminal(); left > 0 && receive();)
    left = std::min(left - 1, bytesAtTerminal());
  followsReturn = false;
}

bool Keyboard::hasMoreWaiting() const { return !waiting.empty() || bytesAtTerminal() > 0; }

void Keyboard::dropWaiting() {
  waiting.clear();
  partialMark.clear();
  isInPaste = false;
  typedAhead = 0;
}

void Keyboard::enqueue(char byte) {
  if (std::exchange(followsReturn, byte == '\r') && byte == '\n')
    return;
  if (byte == '\r')
    byte = '\n';
  // A pasted control character must not act as a key.
  if (!isInPaste || !isControl(byte) || byte == '\n' || byte == '\t')
    waiting.push_back({byte, isInPaste});
}

void Keyboard::enqueuePartialMark() {
  for (const char byte : std::exchange(partialMark, {}))
    enqueue(byte);
}

void Keyboard::decode(char byte) {
  if (byte == escape)
    enqueuePartialMark();
  partialMark += byte;
  if (partialMark == pasteStart || partialMark == pasteEnd)
    isInPaste = std::exchange(partialMark, {}) == pasteStart;
  else if (!pasteStart.starts_with(partialMark) && !pasteEnd.starts_with(partialMark))
    enqueuePartialMark();
}

bool Keyboard::receive() {
  char bytes[4096];
  const ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
  if (size <= 0)
    return size < 0 && (errno == EINTR || errno == EAGAIN);
  for (const char byte : std::string_view(bytes, size)) {
    // The line mode leaves a NUL in the place of Ctrl-D.
    decode(typedAhead > 0 && byte == '\0' ? controlD : byte);
    typedAhead -= typedAhead > 0 ? 1 : 0;
  }
  return true;
}

std::optional<Kind> Keyboard::wait() {
  if (takeInterrupt())
    return Kind::Interrupted;
  while (waiting.empty() || isInPaste) {
    const bool mayBeEscapeKey = !isInPaste && partialMark.size() == 1;
    const std::optional<Kind> found = waitForInput(mayBeEscapeKey ? &escapePatience : nullptr);
    if (!found)
      enqueuePartialMark();
    else if (found != Kind::Character)
      return found;
    else if (!receive())
      return Kind::Ended;
  }
  return std::nullopt;
}

Keyboard::Event Keyboard::next() {
  std::string bytes;
  do {
    if (const std::optional<Kind> instead = wait())
      return {*instead};
    const auto [byte, isPasted] = waiting.front();
    if (isPasted && byte != '\n')
      return {Kind::Pasted};
    waiting.pop_front();
    // What is not UTF-8 is dropped.
    if (!rt::isContinuation(byte))
      bytes = byte;
    else if (!bytes.empty())
      bytes += byte;
  } while (bytes.empty() || bytes.size() < rt::characterSize(bytes[0]));
  return {Kind::Character, firstCharacter(bytes).code};
}

std::string Keyboard::takePastedText() {
  std::string text;
  for (; !waiting.empty() && waiting.front().isPasted && waiting.front().value != '\n';
       waiting.pop_front())
    text += waiting.front().value;
  return text;
}

std::optional<std::string> Keyboard::takeLine(size_t limit) {
  if (waiting.empty()) {
    // The program reads the terminal itself from here on, and with it the end of any paste.
    dropWaiting();
    return std::nullopt;
  }
  std::string line;
  while (!waiting.empty() && line.size() < limit && !line.ends_with('\n')) {
    const char byte = waiting.front().value;
    waiting.pop_front();
    if (byte == controlD)
      break;
    line += byte;
  }
  return line;
}

} // namespace stacc::repl
