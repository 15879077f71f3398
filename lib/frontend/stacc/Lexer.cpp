#include "lib/frontend/stacc/Lexer.h"

#include "lib/support/Text.h"

#include <algorithm>

namespace stacc::frontend::stacc_syntax {
namespace {

bool isOpening(char32_t code) { return code == '[' || code == '{'; }
bool isClosing(char32_t code) { return code == ']' || code == '}'; }

} // namespace

Lexer::Lexer(const SourceManager &sources, uint32_t file, size_t offset)
    : text(sources.file(file).text), file(file), position(offset) {
  if (position == 0 && text.starts_with("#!"))
    skipLine();
}

Token Lexer::next() {
  skipSpaceAndLineComments();
  const size_t start = position;
  TokenKind kind = scan();
  if (isTolerant && kind == TokenKind::String && ranIntoNextString(start))
    kind = TokenKind::UnterminatedString;
  if (isTolerant &&
      (kind == TokenKind::UnterminatedString || kind == TokenKind::UnterminatedComment)) {
    position = start;
    skipLine();
  }
  const size_t size = position - start;
  return {kind,
          text.substr(start, size),
          {file, static_cast<uint32_t>(start), static_cast<uint32_t>(size)}};
}

bool Lexer::atLineComment() const {
  const std::string_view rest = text.substr(position);
  if (rest.starts_with('!'))
    return rest.size() == 1 || isSpace(firstCharacter(rest.substr(1)).code);
  return rest.starts_with("--");
}

void Lexer::skipLine() { position = std::min(text.find('\n', position), text.size()); }

void Lexer::skipSpaceAndLineComments() {
  while (position < text.size()) {
    const Character next = firstCharacter(text.substr(position));
    if (isSpace(next.code))
      position += next.size;
    else if (atLineComment())
      skipLine();
    else
      return;
  }
}

TokenKind Lexer::scan() {
  if (position == text.size())
    return TokenKind::End;
  const char first = text[position];
  if (isOpening(first) || isClosing(first)) {
    ++position;
    return isOpening(first) ? TokenKind::Open : TokenKind::Close;
  }
  if (first == '"')
    return scanString();
  if (first == '(') {
    const size_t close = text.find(')', position);
    const bool closed = close != std::string_view::npos;
    position = closed ? close + 1 : text.size();
    return closed ? TokenKind::Comment : TokenKind::UnterminatedComment;
  }
  while (position < text.size()) {
    const Character next = firstCharacter(text.substr(position));
    if (isSpace(next.code) || isOpening(next.code) || isClosing(next.code))
      break;
    position += next.size;
  }
  return TokenKind::Word;
}

TokenKind Lexer::scanString() {
  for (++position; position < text.size(); position += text[position] == '\\' ? 2 : 1) {
    if (text[position] == '"') {
      ++position;
      return TokenKind::String;
    }
  }
  position = text.size();
  return TokenKind::UnterminatedString;
}

/// Whether the string just scanned spans lines, and its last quote looks like the first of a pair.
bool Lexer::ranIntoNextString(size_t start) const {
  if (text.substr(start, position - start).find('\n') == std::string_view::npos)
    return false;
  const std::string_view rest = text.substr(position, text.find('\n', position) - position);
  return findSpace(rest) > 0 && !isClosing(rest[0]) && std::ranges::count(rest, '"') % 2 == 1;
}

} // namespace stacc::frontend::stacc_syntax
