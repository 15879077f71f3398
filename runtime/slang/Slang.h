// The runtime words of Slang.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
void stacc_slang_show_stack();
/// Writes the prompt to standard error, and gives the next line of standard input.
Str stacc_slang_ask(Str prompt);
/// The 32-bit integer that a line spells, or 0.
int64_t stacc_slang_to_integer(Str line);
/// The content of a file, or of an http or https URL.
Str stacc_slang_read(Str source);
}

} // namespace stacc::rt
