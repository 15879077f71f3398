// gdb's interface for code made at run time.
#pragma once

#include "lib/jit/Unit.h"

#include <memory>

struct jit_code_entry; // NOLINT(readability-identifier-naming): gdb chose the name

namespace stacc::jit {

/// While it lives, gdb knows the object file in that range. ORC's own registrar never takes an
/// object back, and would leave gdb reading the freed units of a REPL.
class DebuggerEntry {
public:
  explicit DebuggerEntry(AddressRange object);
  ~DebuggerEntry();

private:
  std::unique_ptr<jit_code_entry> entry;
};

} // namespace stacc::jit
