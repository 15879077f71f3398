// What Sofun's words mean, as lines for an Expander.
#pragma once

#include "lib/frontend/Expander.h"

#include <optional>

namespace stacc::frontend::sofun {

/// The built-in words and those of the library.
std::span<const Phrase> library();
const Phrase *findInLibrary(std::string_view name);

/// The line for a word that is given a block in place of its datastack of code, with `above` more
/// operands on top of that.
std::optional<std::string_view> lineTakingBlock(std::string_view word, size_t above);

Expander makeExpander(ast::Program &program);

} // namespace stacc::frontend::sofun
