// Zorth's input and output of single characters and numbers.
#pragma once

#include <cstdint>

namespace stacc::rt {

extern "C" {
void stacc_zorth_emit(int64_t codePoint);
/// A decimal number if the input continues with one, and otherwise a character's code point. Like
/// the next, it ends the program at the end of input.
int64_t stacc_zorth_read();
/// Copies one character from the input to the output, byte for byte.
void stacc_zorth_copy();
}

} // namespace stacc::rt
