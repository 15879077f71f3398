// Warns of the traps that show in how a program is written, whatever is on its stack.
#pragma once

#include "lib/sema/Bindings.h"
#include "lib/support/Diagnostics.h"

namespace stacc::sema {

void warnOfWrittenTraps(const ast::Program &program, ast::BlockId main, const Bindings &bindings,
                        Diagnostics &diagnostics);

} // namespace stacc::sema
