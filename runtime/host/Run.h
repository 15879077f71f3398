// Entering and leaving the stack that programs run on.
#pragma once

#include "runtime/host/Host.h"

#include <csignal>

/// For a function that may end the run. Before a call that never returns, AddressSanitizer would
/// try to clean up the whole call stack, and complain of its size; `runGuarded` does that instead.
#define STACC_LEAVES_STACK [[gnu::no_sanitize_address]]

namespace stacc::rt {

/// Runs `body` on the runtime's call stack, with that many handlers waiting.
Outcome runGuarded(void (*body)(), int64_t handlers);
/// Makes `runGuarded` return at once. Nothing on the way is released.
[[noreturn]] void leave(Outcome outcome);

/// In bytes.
struct StackSizes {
  size_t calls;
  size_t data;
};
StackSizes stacksInUse();
/// What there is address space for.
StackSizes largestStacks();
/// Makes each stack overflow at that size, and gives back the memory beyond it.
void boundStacks(StackSizes bounds);

bool isRunning();
/// Whether the last run ended by `leave`.
bool wasAbandoned();

[[gnu::visibility("hidden")]] extern volatile std::sig_atomic_t isInterruptRequested;
void honourInterrupt();
/// For loops that may take long. The heap must be in order, though counts need not be.
inline void pollInterrupt() {
  if (isInterruptRequested) [[unlikely]]
    honourInterrupt();
}

} // namespace stacc::rt
