// The rewrite behind `-g -O0`.
#pragma once

#include "lib/ast/Program.h"

namespace stacc::driver {

/// The same program, with the same ids, in which each line starts with a call that does nothing.
/// Constants and shuffles make no code at any level, and a debugger moves the breakpoint of a line
/// without code to the next line that has some, even if that is in another branch.
ast::Program withLineStops(ast::Program program);

} // namespace stacc::driver
