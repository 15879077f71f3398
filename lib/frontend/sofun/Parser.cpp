#include "lib/frontend/sofun/Parser.h"

#include "lib/frontend/Frontend.h"
#include "lib/support/Text.h"
#include "runtime/values/Decimal.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace stacc::frontend::sofun {
namespace {

bool isMark(const Item &token) { return token.text == ":" || token.text == "?"; }

SourceSpan covering(SourceSpan first, SourceSpan last) {
  return {first.file, first.offset, last.offset + last.length - first.offset};
}

/// The words from `start` to the end of `text`.
Items tokenize(std::string_view text, size_t start, uint32_t file) {
  Items tokens;
  while ((start += findNonSpace(text.substr(start))) < text.size()) {
    const size_t size = findSpace(text.substr(start));
    tokens.push_back({Item::Kind::Word,
                      text.substr(start, size),
                      {file, static_cast<uint32_t>(start), static_cast<uint32_t>(size)}});
    start += size;
  }
  return tokens;
}

/// Parses one line, and reports only its first mistake.
class LineParser {
public:
  LineParser(const SourceManager &sources, Items tokens, Diagnostics &diagnostics)
      : sources(sources), tokens(std::move(tokens)), diagnostics(diagnostics) {}

  std::optional<Line> parse() && {
    line.span = covering(tokens.front().span, tokens.back().span);
    const std::string_view first = tokens.front().text;
    if (first == ":l")
      parseLoad();
    else if (first == ":q" || first == ":d")
      parseBareCommand(first == ":q" ? Line::Kind::Quit : Line::Kind::ToggleTrace);
    else if (line.body = parseStack(); !atEnd())
      parseDefinition();
    return hasFailed ? std::nullopt : std::optional(std::move(line));
  }

private:
  [[nodiscard]] bool atEnd() const { return hasFailed || position == tokens.size(); }

  void fail(const Item &item, std::string_view message) {
    if (!std::exchange(hasFailed, true))
      diagnostics.error(item.span, message);
  }

  void reject(const Item &item, std::string_view reason) {
    fail(item, fmt::format("unexpected {}: {}", quote(item.text), reason));
  }

  void parseLoad() {
    if (tokens.size() == 1)
      return fail(tokens[0], "`:l` cannot load a file without its name");
    line.kind = Line::Kind::Load;
    line.name.span = covering(tokens[1].span, tokens.back().span);
    line.name.text = sources.text(line.name.span);
  }

  void parseBareCommand(Line::Kind kind) {
    line.kind = kind;
    if (tokens.size() > 1)
      reject(tokens[1], quote(tokens[0].text) + " takes nothing");
  }

  /// What has been read so far turns out to be the head.
  void parseDefinition() {
    const Item &mark = tokens[position++];
    line.kind = Line::Kind::Definition;
    line.parameters = std::move(line.body);
    if (line.parameters.empty())
      return reject(mark, "a definition needs a name before it");
    for (const Item &item : line.parameters)
      if (item.kind != Item::Kind::Word)
        reject(item, "the head of a definition holds only names");
    line.name = std::move(line.parameters.back());
    line.parameters.pop_back();

    line.body = parseStack();
    if (mark.text == ":" && !atEnd())
      reject(tokens[position], "a definition with conditions starts with `?`, not `:`");
    while (!atEnd())
      parseGuard();
  }

  /// What has been read since the last `?` turns out to be a condition.
  void parseGuard() {
    const Item &colon = tokens[position++];
    if (colon.text != ":")
      return reject(colon, "a condition is followed by `:` and its branch");
    if (line.guards.size() == maxNesting)
      return fail(colon, fmt::format("conditions nest too deep: the limit is {}", maxNesting));
    line.guards.push_back({std::move(line.body), parseStack()});
    if (atEnd())
      return reject(colon, "the last branch takes no condition");
    if (const Item &mark = tokens[position++]; mark.text != "?")
      return reject(mark, "a branch is followed by `?`");
    line.body = parseStack();
  }

  /// Reads up to a `:`, a `?` or the end.
  Items parseStack() {
    // The datastacks that are open, inside one that stands for the whole.
    Items open(1);
    for (; !atEnd() && !isMark(tokens[position]); ++position) {
      const Item &token = tokens[position];
      if (token.text == "(") {
        if (open.size() > maxNesting)
          fail(token, fmt::format("datastacks nest too deep: the limit is {}", maxNesting));
        open.push_back({Item::Kind::Datastack, token.text, token.span});
      } else if (token.text != ")") {
        open.back().elements.push_back(parseAtom(token));
      } else if (open.size() == 1) {
        reject(token, "no datastack is open");
      } else {
        Item closed = std::move(open.back());
        open.pop_back();
        open.back().elements.push_back(std::move(closed));
      }
    }
    if (open.size() > 1 && !atEnd())
      reject(tokens[position], "a datastack cannot hold it");
    else if (open.size() > 1)
      fail(open.back(), "unterminated datastack: this `(` has no `)` on its line");
    return std::move(open.front().elements);
  }

  Item parseAtom(const Item &token) {
    const auto number = rt::readDecimal<int64_t>(token.text);
    if (number && !number->fits)
      fail(token, fmt::format("integer overflow: {} does not fit in 64 bits", quote(token.text)));
    return number ? Item{Item::Kind::Integer, token.text, token.span, number->value} : token;
  }

  const SourceManager &sources;
  Items tokens;
  Diagnostics &diagnostics;
  size_t position = 0;
  bool hasFailed = false;
  Line line;
};

} // namespace

std::vector<Line> parseLines(const SourceManager &sources, uint32_t file,
                             Diagnostics &diagnostics) {
  const std::string_view text = sources.file(file).text;
  std::vector<Line> lines;
  for (size_t start = 0, end = 0; start < text.size() && !diagnostics.isFull(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    Items tokens = tokenize(text.substr(0, end), start, file);
    if (tokens.empty() || tokens.front().text.starts_with('#'))
      continue;
    if (std::optional<Line> line = LineParser(sources, std::move(tokens), diagnostics).parse())
      lines.push_back(std::move(*line));
  }
  return lines;
}

} // namespace stacc::frontend::sofun
