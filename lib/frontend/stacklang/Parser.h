// Reads Stacklang's text. All that it can get wrong is quotes, braces and markers.
#pragma once

#include "lib/frontend/Frontend.h"
#include "lib/frontend/stacklang/Syntax.h"

namespace stacc::frontend::stacklang {

/// Fills `tree`, which refers to the source's text and is whole only if the status is Ready.
ParseResult::Status parseTree(const SourceManager &sources, uint32_t file, Mode mode,
                              Diagnostics &diagnostics, Tree &tree);

} // namespace stacc::frontend::stacklang
