// The rows of Words.def.
#pragma once

#include "lib/frontend/Expander.h"

namespace stacc::frontend::zorth {

std::span<const ast::Builtin> words();
/// The line that a built-in word runs, which is empty for syntax. Null for any other word.
const Phrase *findWord(std::string_view word);
Expander makeExpander(ast::Program &program);

} // namespace stacc::frontend::zorth
