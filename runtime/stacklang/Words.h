// The functions behind Stacklang's words. lib/frontend/stacklang/Words.def gives their signatures.
#pragma once

#include "runtime/Layout.h"

namespace stacc::rt {

extern "C" {
// Blocks.cpp
/// The table has four integers for each block: its shape, and then its BlockFacts.
void stacc_stacklang_register_blocks(List *table);

// Operators.cpp
/// The double nearest to the exact quotient. The divisor is not 0.
double stacc_stacklang_quotient(int64_t dividend, int64_t divisor);
/// Orders two numbers that are equal as doubles: -1, 0 or 1.
int64_t stacc_stacklang_break_tie(Value left, Value right);
double stacc_stacklang_modulo(double dividend, double divisor);
Value stacc_stacklang_power(Value base, Value exponent);
int64_t stacc_stacklang_factorial(int64_t number);
int64_t stacc_stacklang_to_integer(Value value);
Str stacc_stacklang_repeat_text(Str string, int64_t count);
int64_t stacc_stacklang_equal(Value left, Value right);

// Shuffles.cpp
void stacc_stacklang_exchange(int64_t distance);
Value stacc_stacklang_copy(int64_t distance);
List *stacc_stacklang_pack(int64_t count);
void stacc_stacklang_unpack(Value value);
int64_t stacc_stacklang_takes(Value block);
int64_t stacc_stacklang_gives(Value block);
/// Hides all but the top `count` values, and says how many it hid.
int64_t stacc_stacklang_enter(int64_t count);
/// Keeps only the top `count` values, and shows the hidden ones again.
void stacc_stacklang_leave(int64_t hidden, int64_t count);

// Printing.cpp
/// Makes messages and the REPL call a pack by its name.
void stacc_stacklang_start();
Str stacc_stacklang_to_string(Value value);
void stacc_stacklang_output(Value value);
void stacc_stacklang_show_stack();
/// Adds an entry to what `variables` will print, unless the value is unbound.
Str stacc_stacklang_add_variable(Str entries, Str name, Value value);
}

} // namespace stacc::rt
