#include "runtime/host/Diagnostic.h"

#include "runtime/host/Host.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Encoding.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Unicode.h"
#include "runtime/values/Utf8.h"

#include <cstdio>
#include <cstdlib>
#include <unistd.h>

namespace stacc::rt {
namespace {

constexpr size_t tabStop = 8;
constexpr size_t gutterWidth = 5;
/// A line longer than this many characters is shown only around the caret.
constexpr size_t windowLength = 120;
constexpr size_t windowLead = 50;
constexpr std::string_view ellipsis = "...";

struct Style {
  std::string_view label;
  std::string_view colour;
};
constexpr Style styles[] = {{"error: ", "\x1b[1;31m"},
                            {"warning: ", "\x1b[1;35m"},
                            {"note: ", "\x1b[1;36m"},
                            {"remark: ", "\x1b[1;34m"}};
constexpr std::string_view bold = "\x1b[0;1m";
constexpr std::string_view caretColour = "\x1b[1;32m";
constexpr std::string_view plain = "\x1b[0m";

void repeat(Buffer &out, char byte, size_t count) { std::memset(out.extend(count), byte, count); }

/// Steps over up to `count` characters, where a byte that is not UTF-8 is one. Gives how many.
size_t stepOver(std::string_view &text, size_t count) {
  size_t taken = 0;
  for (; taken < count && !text.empty(); ++taken)
    text.remove_prefix(std::max<size_t>(validCharacterSize(text), 1));
  return taken;
}

/// Controls, and the marks that reorder text, would garble the line.
bool isUnprintable(char32_t character) {
  return character < ' ' || (character >= 0x7F && character <= 0x9F) ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

/// Appends the first character of `text` in a form that a terminal shows. Gives its width.
size_t appendVisible(Buffer &out, std::string_view text, size_t column) {
  const size_t size = validCharacterSize(text);
  const char *next = text.data();
  const char32_t character = size > 0 ? decodeNext(next) : static_cast<uint8_t>(text.front());
  if (character == '\t') {
    const size_t width = tabStop - column % tabStop;
    repeat(out, ' ', width);
    return width;
  }
  if (size == 0 || isUnprintable(character)) {
    char name[16];
    const int width = std::snprintf(name, sizeof name, size == 0 ? "<%02X>" : "<U+%04X>",
                                    static_cast<unsigned>(character));
    out << name;
    return width;
  }
  out << slice(text, 0, size);
  return displayWidth(character);
}

size_t lineStart(std::string_view text, size_t offset) {
  return slice(text, 0, offset).rfind('\n') + 1;
}

/// The columns to underline.
struct Underline {
  size_t first;
  size_t end;
};

Underline appendSourceLine(Buffer &out, std::string_view text, size_t offset, size_t length,
                           size_t caretCharacter) {
  std::string_view line = from(text, lineStart(text, offset));
  line = slice(line, 0, std::min(line.find('\n'), line.size()));

  size_t column = 0;
  std::string_view beyondWindow = line;
  stepOver(beyondWindow, windowLength);
  if (!beyondWindow.empty() && caretCharacter > windowLead + ellipsis.size()) {
    stepOver(line, caretCharacter - windowLead);
    out << ellipsis;
    column = ellipsis.size();
  }

  Underline underline{column, column};
  for (size_t shown = 0; shown < windowLength && !line.empty(); ++shown) {
    const size_t at = line.data() - text.data();
    column += appendVisible(out, line, column);
    stepOver(line, 1);
    if (at < offset)
      underline.first = column;
    if (at < offset + length)
      underline.end = column;
  }
  out << (line.empty() ? "" : ellipsis) << '\n';
  return underline;
}

} // namespace

Position locate(std::string_view text, size_t offset) {
  offset = std::min(offset, text.size());
  const size_t start = lineStart(text, offset);
  std::string_view before = slice(text, start, offset);
  return {static_cast<size_t>(std::ranges::count(slice(text, 0, start), '\n')) + 1,
          stepOver(before, SIZE_MAX) + 1};
}

bool wantsColour(int fd) {
  const char *noColour = std::getenv("NO_COLOR");
  const char *terminal = std::getenv("TERM");
  return (!noColour || !*noColour) && (!terminal || std::string_view(terminal) != "dumb") &&
         isatty(fd) != 0;
}

void render(const Diagnostic &diagnostic, bool colour, Buffer &out) {
  const auto paint = [&](std::string_view code) { return colour ? code : ""; };
  const bool hasPlace = diagnostic.offset != Diagnostic::nowhere;
  const size_t offset = std::min(diagnostic.offset, diagnostic.text.size());
  const Position position = locate(diagnostic.text, offset);
  Buffer lineNumber;
  appendInteger(lineNumber, static_cast<int64_t>(position.line + diagnostic.firstLine - 1));

  out << paint(bold) << diagnostic.path;
  if (hasPlace)
    appendInteger(out << ':' << lineNumber.view() << ':', static_cast<int64_t>(position.column));
  if (hasPlace || !diagnostic.path.empty())
    out << ": ";
  const Style &style = styles[static_cast<size_t>(diagnostic.severity)];
  out << paint(style.colour) << style.label
      << paint(diagnostic.severity == Severity::Note ? plain : bold) << diagnostic.message
      << paint(plain) << '\n';
  if (!hasPlace)
    return;

  const size_t gutter = std::max(gutterWidth, lineNumber.size());
  repeat(out, ' ', gutter - lineNumber.size());
  out << lineNumber.view() << " | ";
  const Underline underline =
      appendSourceLine(out, diagnostic.text, offset, diagnostic.length, position.column - 1);
  repeat(out, ' ', gutter);
  repeat(out << " | ", ' ', underline.first);
  repeat(out << paint(caretColour) << '^', '~',
         std::max(underline.end, underline.first + 1) - underline.first - 1);
  out << paint(plain) << '\n';
}

void report(const Diagnostic &diagnostic, int fd) {
  flushOutput();
  Buffer out;
  render(diagnostic, wantsColour(fd), out);
  writeAll(fd, out.view());
}

} // namespace stacc::rt
