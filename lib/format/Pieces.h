// A source as the formatter sees it: tokens and comments, with the white space between them.
#pragma once

#include "lib/support/SourceManager.h"

#include <vector>

namespace stacc::format {

struct Piece {
  enum class Kind : uint8_t { Word, String, Open, Close, Comment, LineComment };

  Kind kind;
  std::string_view text;
  /// The line ends before it.
  uint32_t breaks = 0;
  /// The columns of white space before it on its line.
  uint32_t gap = 0;
  /// The column at which it starts in the source.
  uint32_t column = 0;
  /// The columns that its first line takes.
  uint32_t width = 0;
  /// For a bracket, the index of the other one.
  uint32_t partner = 0;
  /// Whether it comes after the `|` that opens locals, up to and including the one that ends them.
  bool isInLocals = false;

  [[nodiscard]] bool isWord(std::string_view word) const {
    return kind == Kind::Word && text == word;
  }
  [[nodiscard]] bool isBracket() const { return kind == Kind::Open || kind == Kind::Close; }
  /// The column after it, if it starts at `start`.
  [[nodiscard]] uint32_t endColumn(uint32_t start) const;
};

/// The source must have no syntax error. The pieces point into it.
std::vector<Piece> cutIntoPieces(const SourceManager &sources, uint32_t file);

} // namespace stacc::format
