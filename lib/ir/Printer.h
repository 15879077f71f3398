// The IR as text, for `--emit=ir` and for messages.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// Such as `list<integer|float>`, or `{string integer}` for a record.
std::string describe(Type type, const ast::Program *program = nullptr);
std::string print(const Module &module, const ast::Program &program);

} // namespace stacc::ir
