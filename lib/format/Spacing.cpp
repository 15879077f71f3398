// One space stands between pieces, and two before a comment that ends a line. More survive only
// where they say something: two that part one phrase from the next, and those that line up columns.
#include "lib/format/Spacing.h"

#include <algorithm>
#include <span>

namespace stacc::format {
namespace {

using Kind = Piece::Kind;

constexpr uint32_t phraseGap = 2;

bool mustTouch(const Piece &before, const Piece &piece) {
  // A space would turn this word into a comment.
  if (before.isWord("!"))
    return true;
  // A space would hide this mistake from the checker.
  return piece.gap == 0 && piece.text == "{" && (before.isWord("dict") || before.isWord("bytes"));
}

bool partsPhrases(std::span<const Piece> pieces, size_t i) {
  const Piece &piece = pieces[i];
  const auto isOneSpace = [&](size_t at) {
    return at > 0 && at < pieces.size() && pieces[at].breaks == 0 && pieces[at].gap == 1;
  };
  return piece.gap == phraseGap && !piece.isInLocals && !piece.isWord(":") &&
         piece.kind != Kind::Close && pieces[i - 1].kind != Kind::Open && isOneSpace(i - 1) &&
         isOneSpace(i + 1);
}

/// For each piece, the one in the line above that heads the same column of a table, or else itself.
/// The two start or end together, and follow equally many values.
std::vector<size_t> findPiecesAbove(std::span<const Piece> pieces) {
  struct Cell {
    size_t piece;
    size_t valuesBefore;
  };
  std::vector<size_t> above(pieces.size());
  std::vector<Cell> lineAbove;
  std::vector<Cell> line;
  size_t values = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Piece &piece = pieces[i];
    if (piece.breaks > 0) {
      lineAbove = piece.breaks == 1 ? std::move(line) : std::vector<Cell>();
      line.clear();
      values = 0;
    }
    above[i] = i;
    for (const Cell &cell : std::ranges::equal_range(lineAbove, values, {}, &Cell::valuesBefore)) {
      const Piece &other = pieces[cell.piece];
      if (other.column == piece.column || other.column + other.width == piece.column + piece.width)
        above[i] = cell.piece;
    }
    if (i > 0 && piece.breaks == 0 && piece.kind != Kind::LineComment)
      line.push_back({i, values});
    values += !piece.isBracket();
  }
  return above;
}

/// Marks the columns that padding has made, if they are no further right than one piece needs.
void markTableColumns(std::span<const Piece> pieces, std::vector<bool> &isAligned) {
  std::vector<size_t> top = findPiecesAbove(pieces);
  std::vector<bool> isTight(pieces.size());
  std::vector<bool> isUneven(pieces.size());
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].breaks > 0 || pieces[i].kind == Kind::LineComment)
      top[i] = i;
    top[i] = top[top[i]];
    if (pieces[i].gap <= phraseGap)
      isTight[top[i]] = true;
    if (pieces[i].gap != pieces[top[i]].gap)
      isUneven[top[i]] = true;
  }
  for (size_t i = 0; i < pieces.size(); ++i)
    if (isTight[top[i]] && isUneven[top[i]])
      isAligned[i] = true;
}

/// Marks the comments after code that start in the same column as a neighbour in their paragraph.
void markCommentColumns(std::span<const Piece> pieces, std::vector<bool> &isAligned) {
  size_t last = 0;
  for (size_t i = 1; i < pieces.size(); ++i) {
    if (pieces[i].breaks > 1)
      last = 0;
    if (pieces[i].kind != Kind::LineComment || pieces[i].breaks > 0)
      continue;
    if (last > 0 && pieces[last].column == pieces[i].column)
      isAligned[last] = isAligned[i] = true;
    last = i;
  }
}

} // namespace

void chooseGaps(std::vector<Piece> &pieces) {
  std::vector<bool> isAligned(pieces.size());
  markTableColumns(pieces, isAligned);
  markCommentColumns(pieces, isAligned);

  std::vector<uint32_t> gaps(pieces.size());
  // Once a gap changes, the rest of its line has left its columns.
  bool hasMoved = false;
  for (size_t i = 1; i < pieces.size(); ++i) {
    const Piece &piece = pieces[i];
    const uint32_t least = piece.kind == Kind::LineComment ? phraseGap : 1;
    const bool isKept = (isAligned[i] && !hasMoved) || partsPhrases(pieces, i);
    if (!mustTouch(pieces[i - 1], piece))
      gaps[i] = isKept ? std::max(piece.gap, least) : least;
    hasMoved = piece.breaks == 0 && (hasMoved || gaps[i] != piece.gap);
  }
  for (size_t i = 0; i < pieces.size(); ++i)
    pieces[i].gap = gaps[i];
}

} // namespace stacc::format
