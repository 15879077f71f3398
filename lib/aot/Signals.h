#pragma once

#include <csignal>

namespace stacc::aot {

/// While it lives, a request to end the process waits, so that temporary files are always removed.
class DeferredSignals {
public:
  DeferredSignals() {
    sigemptyset(&deferred);
    // A file size limit then shows as a failed write.
    std::signal(SIGXFSZ, SIG_IGN);
    // An ignored SIGCHLD, which a parent can pass on, would discard the linker's status.
    std::signal(SIGCHLD, SIG_DFL);
    for (int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGCHLD})
      sigaddset(&deferred, signal);
    sigprocmask(SIG_BLOCK, &deferred, &previous);
  }
  DeferredSignals(const DeferredSignals &) = delete;
  DeferredSignals &operator=(const DeferredSignals &) = delete;
  ~DeferredSignals() {
    if (received != 0)
      std::raise(received);
    sigprocmask(SIG_SETMASK, &previous, nullptr);
  }

  /// Waits until a child changes state, giving 0, or for a request to end, giving its signal.
  int wait() {
    const int signal = sigwaitinfo(&deferred, nullptr);
    return signal == SIGCHLD || signal < 0 ? 0 : received = signal;
  }
  [[nodiscard]] const sigset_t &previousMask() const { return previous; }

private:
  sigset_t deferred;
  sigset_t previous;
  int received = 0;
};

} // namespace stacc::aot
