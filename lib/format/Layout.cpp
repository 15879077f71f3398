// Writes line by line. A line that is too long gets one more break, or two around the inside of a
// pair of brackets, and is then measured again.
#include "lib/format/Layout.h"

#include "lib/support/Text.h"

#include <algorithm>
#include <optional>

namespace stacc::format {
namespace {

using Kind = Piece::Kind;

constexpr uint32_t lineWidth = 100;
constexpr uint32_t indentStep = 2;
/// Further right, lining a list's items up under its first would leave them too little room.
constexpr uint32_t lastHangingColumn = 40;
/// Brackets around less than this stay on one line while another break will do.
constexpr uint32_t narrowestToOpenUp = 40;

class Layout {
public:
  explicit Layout(std::vector<Piece> all) : pieces(std::move(all)) {
    uint32_t breaks = 0;
    for (const Piece &piece : pieces)
      sourceLines.push_back(breaks += piece.breaks);
  }

  std::string run() {
    // At the very start of a file, these would be taken for its `#!` line or byte order mark.
    if (!pieces.empty() && pieces[0].kind == Kind::Word &&
        (pieces[0].text.starts_with("#!") || pieces[0].text.starts_with(byteOrderMark)))
      out += '\n';
    for (size_t first = 0; first < pieces.size();) {
      const uint32_t indent = indentOf(pieces[first]);
      while (const std::optional<size_t> overflow = findOverflow(first, indent))
        if (!breakLine(first, *overflow))
          break;
      first = writeLine(first, indent);
    }
    return std::move(out);
  }

private:
  struct OpenBracket {
    uint32_t insideIndent;
    uint32_t closerIndent;
  };

  [[nodiscard]] uint32_t indentOf(const Piece &first) const {
    if (open.empty())
      return 0;
    return first.kind == Kind::Close ? open.back().closerIndent : open.back().insideIndent;
  }

  /// Whether the piece is on the same line as the one before it.
  [[nodiscard]] bool continuesLine(size_t i) const {
    return i < pieces.size() && pieces[i].breaks == 0;
  }

  /// The first piece that ends beyond the margin. Those that no break would help do not count:
  /// a comment at the end, and a piece too wide for any line.
  [[nodiscard]] std::optional<size_t> findOverflow(size_t first, uint32_t indent) const {
    uint32_t column = indent;
    for (size_t i = first; i == first || continuesLine(i); ++i) {
      const Piece &piece = pieces[i];
      if (piece.kind == Kind::LineComment || indent + piece.width > lineWidth)
        continue;
      column += i == first ? 0 : piece.gap;
      if (column + piece.width > lineWidth)
        return i;
      column = piece.endColumn(column);
    }
    return std::nullopt;
  }

  /// False if nothing before the overflow can be parted.
  bool breakLine(size_t first, size_t overflow) {
    const std::optional<size_t> gap = findBestGap(first, overflow);
    const bool endsBinding = gap && pieces[*gap - 1].isWord(":");
    const std::optional<size_t> opener =
        endsBinding ? std::nullopt : findWidestBrackets(first, overflow);
    if (opener) {
      pieces[afterHeader(*opener)].breaks = 1;
      pieces[pieces[*opener].partner].breaks = 1;
    } else if (gap) {
      pieces[*gap].breaks = 1;
    }
    return opener || gap;
  }

  /// The last of the best places for a break: outside as many brackets as can be, and there after
  /// a binding or between phrases if it can be.
  [[nodiscard]] std::optional<size_t> findBestGap(size_t first, size_t overflow) const {
    std::optional<size_t> best;
    std::pair<int, int> bestRank;
    int depth = 0;
    for (size_t i = first + 1; i <= overflow; ++i) {
      const Piece &before = pieces[i - 1];
      // Brackets that stay open past the line are broken already, so they are not counted.
      if (before.kind == Kind::Open && (depth > 0 || isClosedOnItsLine(i - 1)))
        ++depth;
      else if (before.kind == Kind::Close && depth > 0)
        --depth;
      if (pieces[i].gap == 0)
        continue;
      const int merit = before.isWord(":") ? 2 : pieces[i].gap > 1;
      const std::pair rank =
          belongsWithPrevious(i) ? std::pair(INT32_MIN, 0) : std::pair(-depth, merit);
      if (!best || rank >= bestRank) {
        best = i;
        bestRank = rank;
      }
    }
    return best;
  }

  [[nodiscard]] bool belongsWithPrevious(size_t i) const {
    const Piece &piece = pieces[i];
    return piece.isInLocals || piece.kind == Kind::Close || pieces[i - 1].kind == Kind::Open ||
           piece.isWord(":") || piece.isWord("import") || piece.isWord("drop") ||
           (continuesLine(i + 1) && pieces[i + 1].isWord(":"));
  }

  [[nodiscard]] bool isClosedOnItsLine(size_t opener) const {
    const size_t closer = pieces[opener].partner;
    return sourceLines[closer] == sourceLines[opener] && pieces[closer].breaks == 0;
  }

  /// The opener of the widest outermost brackets that are worth putting on lines of their own.
  [[nodiscard]] std::optional<size_t> findWidestBrackets(size_t first, size_t overflow) const {
    std::optional<size_t> widest;
    size_t greatestWidth = narrowestToOpenUp;
    for (size_t i = first; i < overflow; ++i) {
      if (pieces[i].kind != Kind::Open || pieces[i].isInLocals || !isClosedOnItsLine(i))
        continue;
      const size_t closer = pieces[i].partner;
      const size_t body = afterHeader(i);
      size_t width = 0;
      for (size_t inner = i; inner < closer && width < lineWidth; ++inner)
        width += pieces[inner].width + 1;
      if (width > greatestWidth && body < closer && body <= overflow && pieces[closer].gap > 0) {
        widest = i;
        greatestWidth = width;
      }
      i = closer;
    }
    return widest;
  }

  /// A block's declared effect and first locals stay beside its opening bracket.
  [[nodiscard]] size_t afterHeader(size_t opener) const {
    size_t i = opener + 1;
    i += pieces[i].kind == Kind::Comment;
    if (pieces[i].isWord("|"))
      for (++i; pieces[i].isInLocals;)
        ++i;
    return i;
  }

  /// Gives the first piece of the next line.
  size_t writeLine(size_t first, uint32_t indent) {
    if (first > 0 && pieces[first].breaks > 1)
      out += '\n';
    uint32_t column = 0;
    size_t i = first;
    for (; i == first || continuesLine(i); ++i) {
      const Piece &piece = pieces[i];
      const uint32_t gap = i == first ? indent : piece.gap;
      out.append(gap, ' ').append(piece.text);
      column += gap;
      if (piece.kind == Kind::Open) {
        const uint32_t base = hangs(i, column) ? column : indent;
        open.push_back({base + indentStep, base});
      } else if (piece.kind == Kind::Close) {
        // What opens after `... ]` belongs with the line on which that bracket opened.
        indent = std::min(indent, open.back().closerIndent);
        open.pop_back();
      }
      column = piece.endColumn(column);
    }
    out += '\n';
    return i;
  }

  /// Whether later lines of a list go under the item that follows its opener.
  [[nodiscard]] bool hangs(size_t opener, uint32_t column) const {
    return pieces[opener].text == "{" && column <= lastHangingColumn && continuesLine(opener + 1) &&
           pieces[opener + 1].kind != Kind::LineComment;
  }

  std::vector<Piece> pieces;
  /// For each piece, how many of the author's line breaks come before it.
  std::vector<uint32_t> sourceLines;
  std::vector<OpenBracket> open;
  std::string out;
};

} // namespace

std::string layOut(std::vector<Piece> pieces) { return Layout(std::move(pieces)).run(); }

} // namespace stacc::format
