#include "lib/repl/Terminal.h"

#include "runtime/host/Host.h"
#include "runtime/values/Utf8.h"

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

std::string asParagraph(std::string_view text) {
  constexpr std::string_view indent = "  ";
  const size_t room = std::max(terminalWidth(), 2 * indent.size()) - indent.size();
  std::string lines;
  while (!text.empty()) {
    size_t cut = text.size() <= room ? text.size() : text.rfind(' ', room);
    if (cut == std::string_view::npos)
      cut = std::min(text.find(' '), text.size());
    lines += fmt::format("{}{}\n", indent, text.substr(0, cut));
    text.remove_prefix(std::min(cut + 1, text.size()));
  }
  return lines;
}

} // namespace stacc::repl
