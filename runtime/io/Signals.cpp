#include "runtime/io/Signals.h"

#include <atomic>
#include <cerrno>
#include <sys/syscall.h>
#include <unistd.h>

namespace stacc::rt {
namespace {

constexpr int endingSignals[] = {SIGINT, SIGTERM, SIGHUP};
/// Long enough for a busy reader of our output, and short enough that a stuck one is no bother.
constexpr unsigned secondsOfPatience = 2;

void (*work)();
long workingThread;
std::atomic<bool> isPostponed;
/// The first that came. Later ones change nothing: `timeout` and shells send theirs twice.
std::atomic<int> received;

sigset_t endingSet() {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : endingSignals)
    sigaddset(&set, signal);
  return set;
}

void unblock(int signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  sigprocmask(SIG_UNBLOCK, &set, nullptr);
}

[[noreturn]] void workAndEnd() {
  std::signal(SIGPIPE, SIG_IGN);
  work();
  endBySignal(received);
}

void onSignal(int signal) {
  const int savedErrno = errno;
  if (syscall(SYS_gettid) != workingThread) {
    syscall(SYS_tgkill, getpid(), workingThread, signal);
  } else if (received == 0) {
    received = signal;
    std::signal(SIGALRM, [](int) { endBySignal(received); });
    unblock(SIGALRM);
    noteProgress();
    if (!isPostponed)
      workAndEnd();
  }
  errno = savedErrno;
}

} // namespace

void beforeEndingBySignal(void (*lastWork)()) {
  work = lastWork;
  workingThread = syscall(SYS_gettid);
  struct sigaction action{};
  action.sa_handler = onSignal;
  action.sa_mask = endingSet();
  for (const int signal : endingSignals)
    if (struct sigaction old{}; sigaction(signal, nullptr, &old) == 0 && old.sa_handler == SIG_DFL)
      sigaction(signal, &action, nullptr);
}

void noteProgress() { alarm(secondsOfPatience); }

void endBySignal(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  unblock(signal);
  // The first process of a container is immune to its own signals.
  _exit(128 + signal);
}

PostponedEnd::PostponedEnd() { isPostponed = true; }

PostponedEnd::~PostponedEnd() {
  isPostponed = false;
  if (received != 0)
    workAndEnd();
}

BlockedSignals::BlockedSignals() {
  sigset_t blocked = endingSet();
  sigaddset(&blocked, SIGQUIT);
  sigprocmask(SIG_BLOCK, &blocked, &previous);
}

BlockedSignals::~BlockedSignals() { sigprocmask(SIG_SETMASK, &previous, nullptr); }

} // namespace stacc::rt
