// What `:help`, `:see` and `:words` say of words.
#pragma once

#include "lib/repl/Session.h"

namespace stacc::repl {

/// What a name is bound to, or else a built-in word's effect, meaning and example.
std::optional<std::string> describeWord(const Session &session, std::string_view name);
std::string describeAllWords(const Session &session);

/// The built-in words and the bound names, sorted, each once.
std::vector<std::string> knownWords(const Session &session);

} // namespace stacc::repl
