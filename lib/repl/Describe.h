// What `:help`, `:see` and `:words` say of words.
#pragma once

#include "lib/repl/Session.h"

namespace stacc::repl {

/// What a name is bound to; or else the effect, meaning and example of a word that is built in or
/// can be imported; or else what a module has.
std::optional<std::string> describeWord(const Session &session, std::string_view name);
/// The same, but an imported word of the library is explained, where its code would be shown.
std::optional<std::string> explainWord(const Session &session, std::string_view name);
std::string describeAllWords(const Session &session);

// These are sorted, and hold nothing twice.

/// The built-in words and the bound names.
std::vector<std::string> knownWords(const Session &session);
/// What the session's language can import, whether or not it has.
std::vector<std::string> moduleNames(const Session &session);
std::vector<std::string> libraryWords(const Session &session);
/// All three.
std::vector<std::string> helpTopics(const Session &session);

} // namespace stacc::repl
