#include "lib/frontend/stacklang/Parser.h"

#include "lib/frontend/Scanning.h"
#include "lib/support/Text.h"
#include "runtime/values/Decimal.h"

#include <utf8proc.h>

namespace stacc::frontend::stacklang {
namespace {

using Status = ParseResult::Status;

bool isLetter(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

bool continuesName(char32_t code) { return isLetter(code) || isDigit(code) || code == '_'; }

bool isCount(const Item &item) {
  return item.kind == Item::Kind::Integer || item.kind == Item::Kind::HugeInteger;
}

bool touch(const Item &first, const Item &second) {
  return first.span.offset + first.span.length == second.span.offset;
}

/// Moves `N>` and `>M` out of the items.
void takeMarkers(Body &body) {
  std::vector<Item> &items = body.items;
  const bool couldBeEither = items.size() == 3 && isCount(items[2]);
  if (items.size() >= 2 && isCount(items[0]) && items[1].is(">") &&
      !(couldBeEither && touch(items[1], items[2]) && !touch(items[0], items[1]))) {
    body.takes = items[0].number;
    items.erase(items.begin(), items.begin() + 2);
  }
  if (items.size() >= 2 && items.end()[-2].is(">") && isCount(items.back())) {
    body.gives = items.back().number;
    items.resize(items.size() - 2);
  }
}

class Parser {
public:
  Parser(std::string_view text, uint32_t file, Mode mode, Diagnostics &diagnostics, Tree &tree)
      : text(text), file(file), mode(mode), diagnostics(diagnostics), tree(tree) {}

  Status parse() && {
    while (position < text.size() && status == Status::Ready)
      parseNext();
    if (status == Status::Ready && open.size() > 1)
      stopUnterminated(open.back().span, "unterminated block: no `}` closes this `{`");
    if (status == Status::Ready)
      finishBody();
    return status;
  }

private:
  [[nodiscard]] char32_t peek() const {
    return position < text.size() ? firstCharacter(text.substr(position)).code : 0;
  }

  char32_t advance() {
    const Character next = firstCharacter(text.substr(position));
    position += next.size;
    return next.code;
  }

  void skipWhile(bool (*holds)(char32_t)) {
    while (position < text.size() && holds(peek()))
      advance();
  }

  [[nodiscard]] SourceSpan spanFrom(size_t start) const {
    return {file, static_cast<uint32_t>(start), static_cast<uint32_t>(position - start)};
  }

  void stop(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {}) {
    diagnostics.error(span, message, notes);
    status = Status::Failed;
  }

  void stopUnterminated(SourceSpan span, std::string_view message) {
    if (mode == Mode::Prompt)
      status = Status::Incomplete;
    else
      stop(span, message);
  }

  Item &add(Item::Kind kind, size_t start) {
    return open.back().items.emplace_back(
        Item{kind, text.substr(start, position - start), spanFrom(start)});
  }

  void parseNext() {
    const size_t start = position;
    const char32_t first = advance();
    if (first == '#') {
      skipWhile([](char32_t code) { return code != '\n'; });
    } else if (first == '"' || first == '\'') {
      parseString(start);
    } else if (first == '{') {
      openBlock(start);
    } else if (first == '}') {
      closeBlock(start);
    } else if (isDigit(first)) {
      parseInteger(start);
    } else if (first == '/' && isLetter(peek())) {
      skipWhile(continuesName);
      add(Item::Kind::Name, start).text.remove_prefix(1);
    } else if (!isSpace(first)) {
      if (isLetter(first))
        skipWhile(continuesName);
      add(Item::Kind::Word, start);
    }
  }

  void parseString(size_t start) {
    const size_t close = text.find(text[start], position);
    if (close == std::string_view::npos)
      return stopUnterminated(spanFrom(start), "unterminated string: no " +
                                                   quote(text.substr(start, 1)) + " closes it");
    position = close + 1;
    add(Item::Kind::String, start).text = text.substr(start + 1, close - start - 1);
  }

  void parseInteger(size_t start) {
    skipWhile(isDigit);
    Item &item = add(Item::Kind::Integer, start);
    const auto [number, fits] = *rt::readDecimal<int64_t>(item.text);
    item.number = fits ? number : INT64_MAX;
    if (!fits)
      item.kind = Item::Kind::HugeInteger;
  }

  void openBlock(size_t start) {
    if (open.size() > maxNesting)
      return stop(spanFrom(start),
                  "blocks nest too deep: the limit is " + std::to_string(maxNesting));
    open.emplace_back().span = spanFrom(start);
  }

  void closeBlock(size_t start) {
    if (open.size() == 1)
      return stop(spanFrom(start), "unexpected `}`: no block is open");
    const size_t opening = open.back().span.offset;
    open.back().span = spanFrom(opening);
    takeMarkers(open.back());
    finishBody();
    add(Item::Kind::Block, opening).number = std::ssize(tree) - 1;
  }

  void finishBody() {
    for (const Item &item : open.back().items) {
      if (diagnostics.isFull())
        break;
      if (item.is("<"))
        stop(item.span, "unexpected `<`", {{"compare with `leq` or `geq`"}});
      else if (item.is(">"))
        stop(item.span, "unexpected `>`: `N>` comes first in a block, and `>M` last",
             {{"compare with `leq` or `geq`"}});
    }
    tree.push_back(std::move(open.back()));
    open.pop_back();
  }

  std::string_view text;
  uint32_t file;
  Mode mode;
  Diagnostics &diagnostics;
  Tree &tree;
  size_t position = 0;
  Status status = Status::Ready;
  /// The top level, then each block that is not closed yet.
  std::vector<Body> open = {{}};
};

} // namespace

Status parseTree(const SourceManager &sources, uint32_t file, Mode mode, Diagnostics &diagnostics,
                 Tree &tree) {
  return Parser(sources.file(file).text, file, mode, diagnostics, tree).parse();
}

} // namespace stacc::frontend::stacklang
