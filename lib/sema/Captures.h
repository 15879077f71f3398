// Which locals of enclosing blocks each block uses.
#pragma once

#include "lib/ast/Program.h"
#include "lib/support/Diagnostics.h"

namespace stacc::sema {

/// Fills in `captures` for the blocks from `first` on, which may be in any order. Fails, with an
/// error, if very many locals are passed down through very many blocks.
bool computeCaptures(ast::Program &program, ast::BlockId first, Diagnostics &diagnostics);

} // namespace stacc::sema
