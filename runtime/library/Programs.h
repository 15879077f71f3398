// Running other programs. A command is a list of strings, and no shell ever sees it. A status is 0
// to 255, and 128 more than the signal's number if one ended the program.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// Gives a list of the program's output, its error output and its status.
List *stacc_run_program(List *command, Value input);
/// The program shares our three standard streams.
int64_t stacc_run_attached(List *command);
}

} // namespace stacc::rt
