// How a module of the library differs from any other file.
#pragma once

#include "lib/frontend/stacc/FileScope.h"
#include "lib/support/Diagnostics.h"

namespace stacc::frontend::stacc_syntax {

/// Sets `path` to the file of the module `name`, or reports that the library has none.
bool findInLibrary(const std::string &name, SourceSpan at, Diagnostics &diagnostics,
                   std::string &path);

/// Before a module is parsed: makes the primitives that it mentions built-in words of its scope.
void offerPrimitives(ast::Program &program, uint32_t file, FileScope &scope);

/// After it is parsed, into the blocks from `firstBlock` on: exports only the words that it
/// describes, and puts its nodes nowhere. An error is then the user's call's, a trace takes that
/// call as one step, and an executable carries none of the module's source.
void hideInsides(ast::Program &program, uint32_t file, ast::BlockId firstBlock, FileScope &scope);

} // namespace stacc::frontend::stacc_syntax
