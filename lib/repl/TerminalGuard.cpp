#include "lib/repl/TerminalGuard.h"

#include "lib/repl/Keyboard.h"

#include <cerrno>
#include <csignal>
#include <termios.h>
#include <unistd.h>

namespace stacc::repl {
namespace {

constexpr int guardedSignals[] = {SIGTERM, SIGQUIT, SIGHUP, SIGTSTP};

struct sigaction earlierActions[NSIG];
termios lineMode;
int marking;

void restoreTerminal() {
  // A job in the background has handed the terminal over already, and would be stopped again.
  if (const pid_t owner = tcgetpgrp(STDIN_FILENO); owner >= 0 && owner != getpgrp())
    return;
  tcsetattr(STDIN_FILENO, TCSANOW, &lineMode);
  [[maybe_unused]] const ssize_t written =
      write(marking, Keyboard::stopMarkingPastes.data(), Keyboard::stopMarkingPastes.size());
}

void onSignal(int signal) {
  const int savedErrno = errno;
  restoreTerminal();
  struct sigaction ours{};
  sigaction(signal, &earlierActions[signal], &ours);
  std::raise(signal);
  sigaction(signal, &ours, nullptr);
  // No SIGCONT says so where the stop was discarded, as it is with no shell to resume the job.
  Keyboard::noteResumed();
  errno = savedErrno;
}

} // namespace

TerminalGuard::TerminalGuard(int markingDescriptor) {
  marking = markingDescriptor;
  tcgetattr(STDIN_FILENO, &lineMode);
  struct sigaction action{};
  action.sa_handler = onSignal;
  action.sa_flags = SA_NODEFER | SA_RESTART;
  for (const int signal : guardedSignals) {
    sigaction(signal, nullptr, &earlierActions[signal]);
    if (earlierActions[signal].sa_handler != SIG_IGN)
      sigaction(signal, &action, nullptr);
  }
}

TerminalGuard::~TerminalGuard() {
  for (const int signal : guardedSignals)
    sigaction(signal, &earlierActions[signal], nullptr);
}

} // namespace stacc::repl
