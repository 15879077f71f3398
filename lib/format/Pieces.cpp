#include "lib/format/Pieces.h"

#include "lib/frontend/stacc/Lexer.h"
#include "lib/support/Text.h"

namespace stacc::format {
namespace {

using frontend::stacc_syntax::Lexer;
using frontend::stacc_syntax::Token;
using frontend::stacc_syntax::TokenKind;
using Kind = Piece::Kind;

constexpr uint32_t tabStop = 8;

Kind kindOf(const Token &token) {
  switch (token.kind) {
  case TokenKind::String:
    return Kind::String;
  case TokenKind::Open:
    return Kind::Open;
  case TokenKind::Close:
    return Kind::Close;
  case TokenKind::Comment:
    return Kind::Comment;
  default:
    return Kind::Word;
  }
}

class Cutter {
public:
  std::vector<Piece> run(const SourceManager &sources, uint32_t file) {
    const std::string_view text = sources.file(file).text;
    Lexer lexer(sources, file);
    for (size_t end = 0;;) {
      const Token token = lexer.next();
      readBetweenTokens(text.substr(end, token.span.offset - end));
      if (token.kind == TokenKind::End)
        return std::move(pieces);
      add(kindOf(token), token.text);
      end = token.span.offset + token.span.length;
    }
  }

private:
  /// Whatever the lexer skips and is not white space starts a line comment.
  void readBetweenTokens(std::string_view text) {
    while (!text.empty()) {
      const Character next = firstCharacter(text);
      size_t size = next.size;
      if (next.code == '\n') {
        ++breaks;
        column = gap = 0;
      } else if (isSpace(next.code)) {
        const uint32_t width = next.code == '\t' ? tabStop - column % tabStop : 1;
        column += width;
        gap += width;
      } else {
        const std::string_view comment = text.substr(0, text.find('\n'));
        add(Kind::LineComment, comment.substr(0, comment.find_last_not_of(" \t") + 1));
        size = comment.size();
      }
      text.remove_prefix(size);
    }
  }

  void add(Kind kind, std::string_view text) {
    const auto index = static_cast<uint32_t>(pieces.size());
    Piece &piece = pieces.emplace_back(Piece{kind, text, breaks, gap, column});
    piece.width = displayWidth(text.substr(0, text.find('\n')));
    piece.isInLocals = inLocals;
    inLocals ^= piece.isWord("|");
    if (kind == Kind::Open) {
      openers.push_back(index);
    } else if (kind == Kind::Close) {
      piece.partner = openers.back();
      pieces[openers.back()].partner = index;
      openers.pop_back();
    }
    column = piece.endColumn(column);
    breaks = gap = 0;
  }

  std::vector<Piece> pieces;
  std::vector<uint32_t> openers;
  bool inLocals = false;
  uint32_t breaks = 0;
  uint32_t gap = 0;
  uint32_t column = 0;
};

} // namespace

uint32_t Piece::endColumn(uint32_t start) const {
  const size_t lastBreak = text.rfind('\n');
  return lastBreak == std::string_view::npos ? start + width
                                             : displayWidth(text.substr(lastBreak + 1));
}

std::vector<Piece> cutIntoPieces(const SourceManager &sources, uint32_t file) {
  return Cutter().run(sources, file);
}

} // namespace stacc::format
