// Cuts Slang source into tokens.
#pragma once

#include "lib/support/SourceManager.h"

#include <string_view>

namespace stacc::frontend::slang {

struct Token {
  enum class Kind : uint8_t {
    End,
    /// An integer or an operation.
    Atom,
    /// With its quotes or braces.
    String,
    /// Just the opening mark of a string or a comment that reaches to the end of the source.
    Unterminated,
  };

  Kind kind = Kind::End;
  std::string_view text;
  SourceSpan span;
};

class Lexer {
public:
  Lexer(const SourceManager &sources, uint32_t file);

  Token next();

private:
  Token take(Token::Kind kind, size_t size);
  Token unterminated(size_t markSize);

  uint32_t file;
  std::string_view text;
  std::string_view rest;
};

} // namespace stacc::frontend::slang
