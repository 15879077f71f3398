#include "lib/frontend/stacc/Brackets.h"

#include <algorithm>
#include <array>

namespace stacc::frontend::stacc_syntax {
namespace {

/// By `sortOf`.
using Counts = std::array<size_t, 2>;

size_t sortOf(const Token &bracket) { return bracket.text == "[" || bracket.text == "]" ? 0 : 1; }

class Matcher {
public:
  /// The indentation may close `missing` brackets of each sort, of those from `suspectFrom` on.
  Matcher(std::string_view text, Counts missing, uint32_t suspectFrom)
      : text(text), missing(missing), suspectFrom(suspectFrom) {}

  std::vector<UnclosedBracket> run(Lexer lexer) {
    Token token = lexer.next();
    for (; token.kind != TokenKind::End; token = lexer.next()) {
      if (startLine(token))
        closeOutdented(token);
      if (token.kind == TokenKind::Open) {
        open.push_back({token, indent});
        ++openCounts[sortOf(token)];
      } else if (token.kind == TokenKind::Close) {
        close(token);
      }
      recent = {recent[1], token};
    }
    const size_t first = unclosed.size();
    while (!open.empty())
      abandon(token, {});
    spareBinding(first);
    return std::move(unclosed);
  }

private:
  struct Opener {
    Token token;
    size_t indent;
  };

  /// Measures the indentation, if the token is the first of its line.
  bool startLine(const Token &token) {
    const size_t from = recent[1].span.offset + recent[1].span.length;
    const std::string_view gap = text.substr(from, token.span.offset - from);
    const size_t lineEnd = gap.rfind('\n');
    if (lineEnd == std::string_view::npos && from > 0)
      return false;
    indent = gap.size() - (lineEnd + 1);
    return token.kind != TokenKind::Comment;
  }

  /// A closer may line up with the line that opened it; all else that is inside stands further in.
  void closeOutdented(const Token &token) {
    const size_t reach = indent + (token.kind == TokenKind::Close ? 1 : 0);
    const size_t first = unclosed.size();
    while (!open.empty() && open.back().indent >= reach && missing[sortOf(open.back().token)] > 0 &&
           open.back().token.span.offset >= suspectFrom)
      abandon(token, token.span);
    if (open.empty())
      spareBinding(first);
  }

  void close(const Token &closer) {
    if (openCounts[sortOf(closer)] == 0)
      return;
    while (sortOf(open.back().token) != sortOf(closer))
      abandon(closer, {});
    // What opens on the rest of this line, as after `] [`, continues the line that opened this.
    indent = std::min(indent, open.back().indent);
    pop();
  }

  void abandon(const Token &before, SourceSpan outdented) {
    size_t &left = missing[sortOf(open.back().token)];
    left -= left > 0 ? 1 : 0;
    unclosed.push_back({open.back().token, before.span.offset, outdented});
    pop();
  }

  void pop() {
    --openCounts[sortOf(open.back().token)];
    open.pop_back();
  }

  /// Closes the brackets from `first` on before a `'name :` that ends them, so that it still binds.
  void spareBinding(size_t first) {
    if (recent[0].text.starts_with('\'') && recent[1].text == ":")
      for (; first < unclosed.size(); ++first)
        unclosed[first].closeAt = recent[0].span.offset;
  }

  std::string_view text;
  Counts missing;
  uint32_t suspectFrom;

  std::vector<Opener> open;
  Counts openCounts = {};
  size_t indent = 0;
  /// The last two tokens.
  std::array<Token, 2> recent;
  std::vector<UnclosedBracket> unclosed;
};

} // namespace

std::vector<UnclosedBracket> findUnclosedBrackets(const Lexer &lexer, std::string_view text) {
  // Matching alone says how many closers are missing, and how much of the text is surely sound.
  Counts missing = {};
  uint32_t suspectFrom = UINT32_MAX;
  for (const UnclosedBracket &bracket : Matcher(text, {}, 0).run(lexer)) {
    ++missing[sortOf(bracket.opener)];
    suspectFrom = std::min(suspectFrom, bracket.opener.span.offset);
  }
  if (missing == Counts())
    return {};
  return Matcher(text, missing, suspectFrom).run(lexer);
}

} // namespace stacc::frontend::stacc_syntax
