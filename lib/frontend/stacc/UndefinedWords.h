// Reports the words that nothing can ever bind, each with the likeliest reason.
#pragma once

#include "lib/frontend/stacc/FileScope.h"
#include "lib/support/Diagnostics.h"

#include <vector>

namespace stacc::frontend::stacc_syntax {

/// What the parser saw in one source, in order.
struct Mentions {
  struct Word {
    ast::NameId name;
    SourceSpan span;
    /// The token before it, if there is one.
    SourceSpan previous;
  };
  struct Local {
    SourceSpan span;
    uint32_t scopeEnd = UINT32_MAX;
  };

  /// Those that were not defined yet where they stand.
  std::vector<Word> words;
  std::vector<Local> locals;
};

void reportUndefinedWords(const ast::Program &program, const FileScope &scope,
                          const Mentions &mentions, Diagnostics &diagnostics);

} // namespace stacc::frontend::stacc_syntax
