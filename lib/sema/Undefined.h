// The error for a word that nothing defines, with a guess at what was meant.
#pragma once

#include "lib/support/Diagnostics.h"

#include <optional>
#include <span>
#include <string_view>

namespace stacc::sema {

/// "Did you mean", for the known word that differs only in case, or else by a slip or two of the
/// fingers. Of equally near ones, the first is chosen.
std::optional<Note> suggestSpelling(std::string_view word, std::span<const std::string_view> known);

void reportUndefined(std::string_view word, SourceSpan span, const std::optional<Note> &hint,
                     Diagnostics &diagnostics);

} // namespace stacc::sema
