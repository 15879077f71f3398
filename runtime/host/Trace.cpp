// The stack on one line, for the REPL's echo and for tracing.
#include "runtime/host/Host.h"
#include "runtime/host/Image.h"
#include "runtime/host/Stack.h"
#include "runtime/io/Descriptor.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Utf8.h"

#include <unistd.h>

namespace stacc::rt {
namespace {

/// In bytes.
constexpr size_t shortestValue = 24;
constexpr size_t cutMarks = std::string_view(" ... } ").size();
constexpr size_t longestWord = 24;
constexpr size_t tracedStackWidth = 72;
/// In characters, after the path.
constexpr size_t wordColumn = 9;
constexpr size_t stackColumn = 23;

/// Spells out what a terminal would act on or could not show.
void appendPrintable(Buffer &out, std::string_view text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  forEachCharacter(text, [&](char32_t character) {
    char bytes[longestCharacter];
    if (character < ' ' || (character >= 0x7F && character < 0xA0))
      out << "\\u{" << digits[character / 16] << digits[character % 16] << '}';
    else if ((character & ~0xFFU) == strayByteBase)
      out << "\uFFFD";
    else
      out << std::string_view(bytes, encode(character, bytes));
  });
}

/// Adds at least one space.
void padTo(Buffer &line, size_t column) {
  auto length = static_cast<size_t>(countCharacters(line.view()));
  do
    line << ' ';
  while (++length < column);
}

} // namespace

void showStackLine(Buffer &out, std::span<const Value> values, size_t width) {
  const size_t share = width / std::max<size_t>(values.size(), 1);
  const size_t limit = std::max(share, shortestValue + cutMarks) - cutMarks;
  Buffer text;
  size_t shown = 0;
  for (; shown < values.size(); ++shown) {
    show(text << ' ', values[values.size() - 1 - shown], limit);
    if (shown > 0 && text.size() > width && limit == shortestValue)
      break;
  }

  text.truncate(0);
  for (const Value value : values.last(shown))
    show(text << ' ', value, limit);
  appendInteger(out << '<', std::ssize(values));
  appendPrintable(out << (shown < values.size() ? "> ..." : ">"), text.view());
}

void stacc_line_stop() {}

void stacc_trace() {
  const std::optional<Site> site = findSite(stacc_state.site);
  if (!site || !site->isWritten())
    return;
  const Diagnostic &place = site->place;
  const Position position = locate(place.text, place.offset);
  Buffer line;
  appendInteger(line << ':', static_cast<int64_t>(position.line + place.firstLine - 1));
  appendInteger(line << ':', static_cast<int64_t>(position.column));
  padTo(line, wordColumn);

  const std::string_view word = cutShort(site->word, std::min(site->word.find('\n'), longestWord));
  appendPrintable(line, word);
  padTo(line << (word.size() < site->word.size() ? "..." : ""), stackColumn);
  showStackLine(line, {stacc_state.floor, stacc_state.top}, tracedStackWidth);

  flushOutput();
  Buffer whole;
  writeAll(STDERR_FILENO, (whole << place.path << line.view() << '\n').view());
}

} // namespace stacc::rt
