// Decides which built-in word each word of a source stands for, which takes the whole source and
// its imports to tell.
#pragma once

#include "lib/frontend/stacc/FileScope.h"

#include <span>

namespace stacc::frontend::stacc_syntax {

/// Tells the scope what these blocks do with their idents. The scope is linked before and after.
void noteIdentUses(const ast::Program &program, std::span<const ast::BlockId> blocks,
                   FileScope &scope);

/// Gives each word in these blocks the built-in meaning that its name is left with. The words
/// and idents from the offset `checkedFrom` on get the forms that check for overflow.
void settleBuiltinWords(ast::Program &program, std::span<const ast::BlockId> blocks,
                        FileScope &scope, uint32_t checkedFrom);

} // namespace stacc::frontend::stacc_syntax
