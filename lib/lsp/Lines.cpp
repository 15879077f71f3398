#include "lib/lsp/Lines.h"

#include "lib/support/Text.h"

#include <algorithm>

namespace stacc::lsp {
namespace {

size_t unitsOf(Character character) { return character.code < firstSurrogatePair ? 1 : 2; }

} // namespace

Lines::Lines(std::string_view text, size_t unseenUnits)
    : text(text), unseenUnits(unseenUnits), lastPosition{0, unseenUnits} {
  for (size_t i = 0; i < text.size(); ++i)
    if (text[i] == '\n' || (text[i] == '\r' && !text.substr(i + 1).starts_with('\n')))
      starts.push_back(i + 1);
}

size_t Lines::lineAt(size_t offset) const {
  return std::ranges::upper_bound(starts, offset) - starts.begin() - 1;
}

std::string_view Lines::textOf(size_t line) const {
  const size_t end = line + 1 < count() ? starts[line + 1] : text.size();
  const std::string_view whole = text.substr(starts[line], end - starts[line]);
  return whole.substr(0, whole.find_last_not_of("\r\n") + 1);
}

size_t Lines::offsetOf(Position position) const {
  if (position.line >= count())
    return text.size();
  const std::string_view line = textOf(position.line);
  size_t size = 0;
  for (size_t units = position.line == 0 ? unseenUnits : 0; size < line.size();) {
    const Character next = firstCharacter(line.substr(size));
    units += unitsOf(next);
    if (units > position.character)
      break;
    size += next.size;
  }
  return starts[position.line] + size;
}

Position Lines::positionOf(size_t offset) const {
  offset = std::min(offset, text.size());
  const size_t line = lineAt(offset);
  if (line != lastPosition.line || offset < lastOffset) {
    lastOffset = starts[line];
    lastPosition = {line, line == 0 ? unseenUnits : 0};
  }
  while (lastOffset < offset) {
    const Character next = firstCharacter(text.substr(lastOffset));
    lastOffset += next.size;
    lastPosition.character += unitsOf(next);
  }
  return lastPosition;
}

} // namespace stacc::lsp
