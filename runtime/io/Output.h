// Standard output. It is flushed when the buffer is full, at the end, before an error or `warn`,
// before a read that would wait, when a signal ends the process, and at each line on a terminal.
#pragma once

#include "runtime/host/Host.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

/// How many bytes wait in the buffer. Generated code flushes before it calls C, unless none do.
[[gnu::visibility("hidden")]] extern size_t bufferedOutput asm("stacc_buffered_output");
/// Writes what C's own streams hold, which is older than our buffer. Null until C is called.
extern void (*flushForeignOutput)();

/// Writes text in the runtime's own form; `writeOutput` takes bytes.
void writeText(std::string_view text);
/// Whether output was lost outside a run, where that could not be an error of the program.
bool wasOutputLost();

extern "C" {
void stacc_print(Value value);
void stacc_write(Value value);
void stacc_newline();
void stacc_warn(Value value);
}

} // namespace stacc::rt
