// The rewrite behind `--trace`.
#pragma once

#include "lib/ast/Program.h"

namespace stacc::ast {

/// The same program, with the same ids, in which each written word goes on to print itself and the
/// stack. No call is then in last position.
Program withTracing(Program program);

} // namespace stacc::ast
