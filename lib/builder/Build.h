// From the tree to typed SSA.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

struct Assumptions;

/// The values that earlier REPL inputs left, for which the code is specialised.
struct Existing {
  std::span<const rt::Value> stack;
  std::span<const rt::Value> names;
  /// If it is set, the code is made to run again on other values, and this is told on which.
  Assumptions *assumptions = nullptr;
};

/// Builds `main` and all that it reaches. With `existing`, errors unwind to the host and the stack
/// is left in memory.
Module build(const ast::Program &program, ast::BlockId main, std::optional<Existing> existing,
             const Switches &switches);

} // namespace stacc::ir
