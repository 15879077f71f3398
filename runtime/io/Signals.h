// What becomes of work in progress when SIGINT, SIGTERM or SIGHUP asks the process to end.
#pragma once

#include <csignal>

namespace stacc::rt {

/// From now on those signals call `lastWork` on this thread, and then end the process as they would
/// have. A signal that is ignored or already has a handler is left alone.
void beforeEndingBySignal(void (*lastWork)());
/// For `lastWork`, which is given up once it has gone a while without calling this.
void noteProgress();

/// Ends the process so that its parent sees that signal as the cause.
[[noreturn]] void endBySignal(int signal);

/// While one lives, what `lastWork` reads is out of step, so the signal is acted on afterwards. A
/// system call that waits meanwhile fails with EINTR. It costs no system call itself.
class PostponedEnd {
public:
  PostponedEnd();
  ~PostponedEnd();
  PostponedEnd(const PostponedEnd &) = delete;
  PostponedEnd &operator=(const PostponedEnd &) = delete;
};

/// While one lives, those signals and SIGQUIT wait, so that no file is left half written.
class BlockedSignals {
public:
  BlockedSignals();
  ~BlockedSignals();
  BlockedSignals(const BlockedSignals &) = delete;
  BlockedSignals &operator=(const BlockedSignals &) = delete;

private:
  sigset_t previous;
};

} // namespace stacc::rt
