// Values as text.
#pragma once

#include "runtime/Buffer.h"
#include "runtime/Host.h"
#include "runtime/Value.h"

namespace stacc::rt {

/// As `.` prints it: like `show`, except that a string by itself has no quotes.
void display(Buffer &out, Value value);

extern "C" Str stacc_to_string(Value value);

} // namespace stacc::rt
