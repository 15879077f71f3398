// Writing to the user.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace stacc::repl {

/// To standard output, in order with what programs print, and at once.
void print(std::string_view text);

/// In columns; 80 if standard output is no terminal.
size_t terminalWidth();
/// Lines that fit the terminal, with the words in columns from top to bottom.
std::string inColumns(std::span<const std::string> words);
/// Indented lines that fit the terminal, cut at spaces.
std::string asParagraph(std::string_view text);

} // namespace stacc::repl
