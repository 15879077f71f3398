// Between offsets in UTF-8 text and the protocol's positions.
#pragma once

#include "lib/lsp/Protocol.h"

#include <vector>

namespace stacc::lsp {

class Lines {
public:
  /// Lines end in LF, CRLF or CR. The text must outlive this. In the editor, its first line starts
  /// with `unseenUnits` more than it has here.
  explicit Lines(std::string_view text, size_t unseenUnits = 0);

  /// A position beyond its line is that line's end, and one beyond the last line is the text's.
  [[nodiscard]] size_t offsetOf(Position position) const;
  [[nodiscard]] Position positionOf(size_t offset) const;
  [[nodiscard]] Range rangeOf(size_t offset, size_t length) const {
    return {positionOf(offset), positionOf(offset + length)};
  }

  [[nodiscard]] size_t count() const { return starts.size(); }
  [[nodiscard]] size_t lineAt(size_t offset) const;
  [[nodiscard]] size_t startOf(size_t line) const { return starts[line]; }
  /// Without its line end.
  [[nodiscard]] std::string_view textOf(size_t line) const;

private:
  std::string_view text;
  size_t unseenUnits;
  std::vector<size_t> starts = {0};
  /// The last answer of `positionOf`, from which the next in the same line counts on.
  mutable size_t lastOffset = 0;
  mutable Position lastPosition;
};

} // namespace stacc::lsp
