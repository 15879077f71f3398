// Between the bytes of the outside world and the runtime's text, in which each byte that is not
// UTF-8 is one character. Nothing is lost either way.
#pragma once

#include "runtime/Layout.h"
#include "runtime/memory/Buffer.h"

namespace stacc::rt {

Str stringFromBytes(std::string_view bytes);

/// The bytes that text stands for. The result points into `text` or `scratch`.
std::string_view toBytes(std::string_view text, Buffer &scratch);

/// Appends a string's bytes, as a path or a name for the system. False if one is a NUL.
bool appendSystemName(Buffer &out, Str string);

} // namespace stacc::rt
