// Reading a file line by line. A reader is an integer that only std/files sees. Readers close in
// the reverse of the order in which they opened, and an error closes those that it passes.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
int64_t stacc_open_lines(Str path);
// The path is for errors.
int64_t stacc_has_line(int64_t reader, Str path);
Str stacc_take_line(int64_t reader, Str path);
void stacc_close_lines();
}

} // namespace stacc::rt
