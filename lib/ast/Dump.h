// The tree as text, for `--emit=ast`.
#pragma once

#include "lib/ast/Program.h"

#include <string>

namespace stacc::ast {

/// One line for each node of `main` and of the blocks in it, indented by depth.
std::string dump(const Program &program, BlockId main);

} // namespace stacc::ast
