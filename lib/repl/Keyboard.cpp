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

namespace stacc::repl {
namespace {

using Kind = Keyboard::Event::Kind;

constexpr std::string_view pasteEnd = "\033[201~";
constexpr char32_t controlD = 4;

std::atomic<bool> wasResized;
std::atomic<bool> wasResumed;

void noteSignal(int signal) { (signal == SIGWINCH ? wasResized : wasResumed) = true; }

size_t bytesWaiting() {
  int count = 0;
  return ioctl(STDIN_FILENO, FIONREAD, &count) == 0 ? count : 0;
}

/// Gives the signal that came instead of input, if one did.
std::optional<Kind> waitForInput() {
  // Held back except during the wait, so that none slips in between the test and the wait.
  sigset_t watched;
  sigset_t usual;
  sigemptyset(&watched);
  for (const int signal : {SIGINT, SIGWINCH, SIGCONT})
    sigaddset(&watched, signal);
  sigprocmask(SIG_BLOCK, &watched, &usual);

  std::optional<Kind> instead;
  for (pollfd input{STDIN_FILENO, POLLIN, 0}; !instead && input.revents == 0;) {
    if (takeInterrupt())
      instead = Kind::Interrupted;
    else if (wasResized.exchange(false))
      instead = Kind::Resized;
    else if (wasResumed.exchange(false))
      instead = Kind::Resumed;
    else if (ppoll(&input, 1, nullptr, &usual) < 0 && errno != EINTR)
      instead = Kind::Ended;
  }
  sigprocmask(SIG_SETMASK, &usual, nullptr);
  // What was typed after an interrupt belongs to the next line.
  return !instead && takeInterrupt() ? Kind::Interrupted : instead;
}

} // namespace

Keyboard::Keyboard() {
  struct sigaction action{};
  action.sa_handler = noteSignal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGWINCH, &action, nullptr);
  sigaction(SIGCONT, &action, nullptr);
}

void Keyboard::beginLine() {
  wasResumed = false;
  typedAhead = bytesWaiting();
}

bool Keyboard::hasMoreWaiting() { return bytesWaiting() > 0; }

Keyboard::Event Keyboard::readByte() {
  for (;;) {
    if (const std::optional<Kind> signal = waitForInput())
      return {*signal};
    unsigned char byte = 0;
    const ssize_t size = read(STDIN_FILENO, &byte, 1);
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
      continue;
    if (size <= 0)
      return {Kind::Ended};
    if (typedAhead == 0)
      return {Kind::Character, byte};
    --typedAhead;
    // The line mode leaves a NUL in the place of Ctrl-D.
    return {Kind::Character, byte == 0 ? controlD : byte};
  }
}

Keyboard::Event Keyboard::nextByte() {
  lastWasPasted = pasteTaken < paste.size();
  if (!lastWasPasted)
    return readByte();
  if (takeInterrupt())
    return {Kind::Interrupted};
  return {Kind::Character, static_cast<unsigned char>(paste[pasteTaken++])};
}

Keyboard::Event Keyboard::next() {
  std::string bytes;
  do {
    const Event event = nextByte();
    if (event.kind != Kind::Character)
      return event;
    const auto byte = static_cast<char>(event.character);
    // What is not UTF-8 is dropped.
    if (!rt::isContinuation(byte))
      bytes = byte;
    else if (!bytes.empty())
      bytes += byte;
  } while (bytes.empty() || bytes.size() < rt::characterSize(bytes[0]));
  return {Kind::Character, firstCharacter(bytes).code};
}

void Keyboard::receivePaste() {
  std::string text;
  while (!text.ends_with(pasteEnd)) {
    const Event event = readByte();
    if (event.kind == Kind::Interrupted || event.kind == Kind::Ended)
      return;
    if (event.kind == Kind::Character)
      text += static_cast<char>(event.character);
  }
  text.resize(text.size() - pasteEnd.size());

  dropPaste();
  // A pasted control character must not act as a key.
  for (const char byte : text) {
    if (byte == '\r')
      paste += '\n';
    else if (byte == '\n' || byte == '\t' ||
             (static_cast<unsigned char>(byte) >= ' ' && byte != '\x7F'))
      paste += byte;
  }
}

void Keyboard::dropPaste() {
  paste.clear();
  pasteTaken = 0;
}

} // namespace stacc::repl
