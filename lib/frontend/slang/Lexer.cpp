#include "lib/frontend/slang/Lexer.h"

#include "lib/frontend/Scanning.h"
#include "lib/support/Text.h"

namespace stacc::frontend::slang {
namespace {

constexpr size_t notFound = std::string_view::npos;

/// Where the string that `text` starts with has its closing mark.
size_t findClosingMark(std::string_view text) {
  if (text.starts_with('"'))
    return text.find('"', 1);
  size_t depth = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '{' ? 1 : 0;
    if (text[i] == '}' && --depth == 0)
      return i;
  }
  return notFound;
}

} // namespace

Lexer::Lexer(const SourceManager &sources, uint32_t file)
    : file(file), text(sources.file(file).text), rest(afterInterpreterLine(text)) {}

Token Lexer::next() {
  for (;;) {
    rest.remove_prefix(findNonSpace(rest));
    if (rest.starts_with("//"))
      skipLine(rest);
    else if (!rest.starts_with("/*"))
      break;
    else if (const size_t end = rest.find("*/", 2); end != notFound)
      rest.remove_prefix(end + 2);
    else
      return unterminated(2);
  }
  if (!rest.starts_with('"') && !rest.starts_with('{'))
    return take(rest.empty() ? Token::Kind::End : Token::Kind::Atom, findSpace(rest));
  const size_t closing = findClosingMark(rest);
  return closing == notFound ? unterminated(1) : take(Token::Kind::String, closing + 1);
}

Token Lexer::take(Token::Kind kind, size_t size) {
  const SourceSpan span{file, static_cast<uint32_t>(text.size() - rest.size()),
                        static_cast<uint32_t>(size)};
  rest.remove_prefix(size);
  return {kind, text.substr(span.offset, size), span};
}

Token Lexer::unterminated(size_t markSize) {
  const Token token = take(Token::Kind::Unterminated, markSize);
  rest.remove_prefix(rest.size());
  return token;
}

} // namespace stacc::frontend::slang
