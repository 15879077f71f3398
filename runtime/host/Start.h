// Runs a whole program.
#pragma once

#include "runtime/Layout.h"

#include <cstdint>

/// What an executable's `main` calls, and the JIT for a file. Loads `image` into `constants`, runs
/// `entry` on the runtime's own call stack, reports any error, and gives the exit status.
///
/// `argv[0]` is the program, and the rest is what `args` gives. `names` starts zeroed. `image` may
/// have any alignment.
extern "C" int stacc_start(int argc, char **argv, void (*entry)(), const char *image,
                           stacc::rt::Value *names, int64_t nameCount, stacc::rt::Value *constants);

extern "C" stacc::rt::State stacc_state;
