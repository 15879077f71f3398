// Generated code never polls, and may be abandoned at any instruction; the runtime may not. So an
// interrupt takes away the right to execute the code's pages. The next instruction of generated
// code then faults, at once or when the runtime returns to it, and that fault ends the run.
#include "lib/repl/Interrupts.h"

#include "runtime/host/Run.h"

#include <atomic>
#include <cerrno>
#include <csignal>

namespace stacc::repl {
namespace {

std::atomic<bool> isPending;
/// Null between runs.
std::atomic<jit::Engine *> runningCode;
std::atomic<bool> catchesFaults;
struct sigaction earlierFaultAction;

void stopCatchingFaults() {
  if (catchesFaults.exchange(false))
    sigaction(SIGSEGV, &earlierFaultAction, nullptr);
}

STACC_LEAVES_STACK void onFault(int, siginfo_t *fault, void *) {
  jit::Engine *code = runningCode;
  if (code && code->holds(reinterpret_cast<uintptr_t>(fault->si_addr)))
    rt::abandon();
  // It is a real one, and comes again on return.
  stopCatchingFaults();
}

void stopRunningCode() {
  jit::Engine *code = runningCode;
  if (!code)
    return;
  rt::requestInterrupt();
  if (catchesFaults.exchange(true))
    return;
  struct sigaction action{};
  action.sa_sigaction = onFault;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &action, &earlierFaultAction);
  code->forbidExecution();
}

void onInterrupt(int) {
  const int savedErrno = errno;
  isPending = true;
  stopRunningCode();
  errno = savedErrno;
}

} // namespace

void catchInterrupts() {
  struct sigaction action{};
  action.sa_handler = onInterrupt;
  sigaction(SIGINT, &action, nullptr);
}

bool takeInterrupt() { return isPending.exchange(false); }

rt::Outcome runInterruptibly(jit::Engine &engine) {
  runningCode = &engine;
  if (isPending)
    stopRunningCode();
  const rt::Outcome outcome = rt::run(engine.enter());
  runningCode = nullptr;
  stopCatchingFaults();
  if (outcome == rt::Outcome::Interrupted)
    isPending = false;
  return outcome;
}

} // namespace stacc::repl
