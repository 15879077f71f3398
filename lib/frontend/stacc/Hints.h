// Recognises what newcomers type from habit, and what word processors make of it.
#pragma once

#include "lib/support/Diagnostics.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace stacc::frontend::stacc_syntax {

struct ForeignSyntax {
  std::string hint;
  /// How many bytes belong to it from the start of the word on: a whole string or comment.
  size_t size = 0;
};

/// `word` is undefined, and `rest` is the source from its start on.
std::optional<ForeignSyntax> recogniseForeignSyntax(std::string_view word, std::string_view rest);
/// The hint for a word that starts with a look-alike of an ident's quote.
std::optional<std::string> recogniseForeignQuote(std::string_view word);

enum class Glued : uint8_t { NumberOrSign, AnyWords };
/// The hint for a word that is two with no space between them.
std::optional<std::string> suggestSpace(std::string_view word,
                                        std::span<const std::string_view> known, Glued glued);

/// Points at a string of several lines, as the likely cause of an error after it.
Note suspectMissingQuote(SourceSpan string);

} // namespace stacc::frontend::stacc_syntax
