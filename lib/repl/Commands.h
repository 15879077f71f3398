// Tells the REPL's commands from code, and carries them out.
#pragma once

#include "lib/repl/Session.h"

namespace stacc::repl {

/// Carries out a command, or runs code. In Mode::File the reply is never Incomplete.
Reply respond(Session &session, std::string_view text, uint32_t firstLine, frontend::Mode mode);

/// The REPL's commands, and then the language's.
std::vector<frontend::PromptCommand> commandsOf(const frontend::Language &language);
/// The command that a word names or abbreviates.
std::optional<frontend::PromptCommand> findCommand(const frontend::Language &language,
                                                   std::string_view word);
/// The path that a FILE operand names. It may be in quotes, and start with `~/`.
std::string pathOf(std::string_view operand);

} // namespace stacc::repl
