// The rows of Words.def.
#pragma once

#include "lib/frontend/Expander.h"

namespace stacc::frontend::stacklang {

std::span<const ast::Builtin> words();
/// The line that a built-in word runs, which may be empty. Null for any other word.
const Phrase *findWord(std::string_view word);
Expander makeExpander(ast::Program &program);

} // namespace stacc::frontend::stacklang
