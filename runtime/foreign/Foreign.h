// What generated code needs around a call of a C function. It makes the call itself.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// Generated code clears C's `errno` before each call and saves it afterwards, because the runtime
/// and the compiler use the C library too.
struct ForeignErrno {
  /// Set once a function has been found.
  int *location;
  int saved;
};
[[gnu::visibility("hidden")]] extern ForeignErrno foreignErrno asm("stacc_foreign_errno");

extern "C" {
/// The function's address. Its library stays loaded.
int64_t stacc_foreign_find(Str library, Str name);
/// These two give a long string whose `bytes` are what C is to see, and so need not be text. Only
/// the call may read it.
Str stacc_foreign_copy_string(Str string);
Str stacc_foreign_lend_string(Str string);
/// The string at that address, or 0 for a null pointer.
Value stacc_foreign_read_string(int64_t address);
void stacc_foreign_flush();
int64_t stacc_errno();
}

} // namespace stacc::rt
