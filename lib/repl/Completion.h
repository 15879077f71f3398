// What Tab can complete.
#pragma once

#include "lib/repl/Editor.h"
#include "lib/repl/Session.h"

namespace stacc::repl {

/// For the end of `line`: a command, a path in a string or after a command that takes one, or a
/// word.
Completions complete(const Session &session, std::string_view line);

} // namespace stacc::repl
