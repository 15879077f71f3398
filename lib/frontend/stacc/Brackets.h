// Finds the brackets that lack their partners, going by the indentation.
//
// Matching alone blames the wrong one: an inner bracket takes the closer that was meant for the one
// around it.
#pragma once

#include "lib/frontend/stacc/Lexer.h"

#include <vector>

namespace stacc::frontend::stacc_syntax {

struct UnclosedBracket {
  Token opener;
  /// The offset of the token before which it is best closed.
  uint32_t closeAt = 0;
  /// The start of the first line that is not indented enough to be inside it, if there is one.
  SourceSpan outdented;
};

/// In the order in which they would be closed. The lexer is at the start of `text`.
std::vector<UnclosedBracket> findUnclosedBrackets(const Lexer &lexer, std::string_view text);

} // namespace stacc::frontend::stacc_syntax
