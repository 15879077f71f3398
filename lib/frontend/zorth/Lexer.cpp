#include "lib/frontend/zorth/Lexer.h"

#include "lib/frontend/Scanning.h"
#include "lib/support/Text.h"

namespace stacc::frontend::zorth {
namespace {

constexpr std::string_view stringOpener = ".\"";

bool endsWord(std::string_view rest) { return rest.empty() || isSpace(firstCharacter(rest).code); }

void skipCharacter(std::string_view &rest) { rest.remove_prefix(firstCharacter(rest).size); }

Token scanWord(std::string_view &rest) {
  const std::string_view start = rest;
  while (!endsWord(rest) && !rest.starts_with("//"))
    skipCharacter(rest);
  return {Token::Kind::Word, start.substr(0, start.size() - rest.size()), {}};
}

/// From just after the opener.
Token scanString(std::string_view &rest) {
  if (!rest.empty())
    skipCharacter(rest);
  size_t close = rest.find('"');
  while (close != std::string_view::npos && !endsWord(rest.substr(close + 1)))
    close = rest.find('"', close + 1);
  const bool isClosed = close != std::string_view::npos;
  const std::string_view text = rest.substr(0, close);
  rest.remove_prefix(text.size() + isClosed);
  return {isClosed ? Token::Kind::String : Token::Kind::UnterminatedString, text, {}};
}

} // namespace

std::vector<Token> tokenize(const SourceManager &sources, uint32_t file) {
  const std::string_view text = sources.file(file).text;
  std::string_view rest = afterInterpreterLine(text);
  const auto offset = [&] { return static_cast<uint32_t>(text.size() - rest.size()); };

  std::vector<Token> tokens;
  while (!rest.empty()) {
    if (endsWord(rest)) {
      skipCharacter(rest);
    } else if (rest.starts_with("//")) {
      skipLine(rest);
    } else {
      const uint32_t start = offset();
      Token token = scanWord(rest);
      if (token.text == stringOpener && endsWord(rest))
        token = scanString(rest);
      const bool isOpen = token.kind == Token::Kind::UnterminatedString;
      token.span = {file, start, isOpen ? uint32_t{stringOpener.size()} : offset() - start};
      tokens.push_back(token);
    }
  }
  return tokens;
}

} // namespace stacc::frontend::zorth
