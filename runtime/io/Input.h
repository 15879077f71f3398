// Standard input, decoded as TextReader.h says.
#pragma once

#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

#include <optional>

namespace stacc::rt {

class TextReader;
TextReader &standardInput();

/// The bytes that have been read and not yet taken, after waiting for some if there are none.
/// Empty at the end of input, and when reading has failed, which raises an error.
std::string_view peekInput();
void takeInput(size_t size);

/// Appends all that has not been taken, and decodes none of what it reads. Gives zero or an
/// `errno`.
int readRestOfInput(Buffer &out);

/// Fills `into` with input that the host has taken from the terminal ahead of the program, and
/// gives its size: zero for the end of input, and nothing once the terminal itself is to be read.
using TypedAhead = std::optional<size_t> (*)(void *host, std::span<char> into);
void setTypedAhead(void *host, TypedAhead source);

/// The end of input holds until this is called, since a terminal gives more after it.
void forgetEndOfInput();

extern "C" {
int64_t stacc_has_input();
Str stacc_next_line();
Str stacc_read_all();
Bytes *stacc_read_all_bytes();
}

} // namespace stacc::rt
