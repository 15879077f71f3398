#include "lib/repl/Terminal.h"

#include "runtime/Host.h"
#include "runtime/Utf8.h"

#include <fmt/format.h>

#include <sys/ioctl.h>
#include <unistd.h>

namespace stacc::repl {

void print(std::string_view text) {
  rt::writeOutput(text);
  rt::flushOutput();
}

size_t terminalWidth() {
  constexpr size_t usual = 80;
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

std::string inColumns(std::span<const std::string> words) {
  constexpr size_t gap = 2;
  size_t width = gap;
  for (const std::string &word : words)
    width = std::max(width, static_cast<size_t>(rt::countCharacters(word)) + gap);
  const size_t columns = std::max<size_t>(terminalWidth() / width, 1);
  const size_t rows = (words.size() + columns - 1) / columns;

  std::string text;
  for (size_t row = 0; row < rows; ++row)
    for (size_t i = row; i < words.size(); i += rows)
      text += i + rows < words.size() ? fmt::format("{:{}}", words[i], width) : words[i] + '\n';
  return text;
}

} // namespace stacc::repl
