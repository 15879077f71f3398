// Leaves the terminal fit for the shell when a signal ends or stops the process during editing.
#pragma once

namespace stacc::repl {

/// Make one while the terminal is in its line mode. While it lives, SIGTERM, SIGQUIT, SIGHUP and
/// SIGTSTP put that mode back, and then do what they would have done. One lives at a time.
class TerminalGuard {
public:
  /// `markingDescriptor` is where the terminal was asked to mark pastes, or is negative.
  explicit TerminalGuard(int markingDescriptor);
  TerminalGuard(const TerminalGuard &) = delete;
  TerminalGuard &operator=(const TerminalGuard &) = delete;
  ~TerminalGuard();
};

} // namespace stacc::repl
