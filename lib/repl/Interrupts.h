// Ctrl-C.
#pragma once

#include "lib/jit/Engine.h"
#include "runtime/host/Host.h"

namespace stacc::repl {

/// From now on SIGINT is noted, and makes a system call that waits fail with EINTR.
void catchInterrupts();
/// Whether an interrupt has come since the last call.
bool takeInterrupt();

/// Runs the unit until it ends or is interrupted. It cannot be run again.
rt::Outcome runInterruptibly(jit::Engine &engine);

} // namespace stacc::repl
