// Cuts Stacc source into tokens.
#pragma once

#include "lib/support/SourceManager.h"

#include <string_view>

namespace stacc::frontend::stacc_syntax {

enum class TokenKind : uint8_t {
  End,
  /// Any other run of characters: a number, an ident, a name or a bar.
  Word,
  String,
  /// `[` or `{`.
  Open,
  Close,
  /// `( ... )`. Line comments make no token.
  Comment,
  /// These two reach to the end of the source, unless the lexer is tolerant.
  UnterminatedString,
  UnterminatedComment,
};

struct Token {
  TokenKind kind = TokenKind::End;
  /// With its quotes or parentheses.
  std::string_view text;
  SourceSpan span;
};

class Lexer {
public:
  /// Starts at `offset`, which is not inside a token.
  Lexer(const SourceManager &sources, uint32_t file, size_t offset = 0);

  Token next();
  /// From now on, a string or a comment that seems to lack its end stops at the end of its line.
  void beTolerant() { isTolerant = true; }

private:
  [[nodiscard]] bool atLineComment() const;
  void skipLine();
  void skipSpaceAndLineComments();
  /// Moves past the token that starts here.
  TokenKind scan();
  TokenKind scanString();
  [[nodiscard]] bool ranIntoNextString(size_t start) const;

  std::string_view text;
  uint32_t file;
  size_t position;
  bool isTolerant = false;
};

} // namespace stacc::frontend::stacc_syntax
