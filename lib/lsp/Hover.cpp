// Shows the stack: under the cursor, along with what the word there does, and at each line's end.
#include "lib/lsp/Description.h"
#include "lib/lsp/Features.h"

#include <llvm/ADT/StringExtras.h>

#include <fmt/format.h>

namespace stacc::lsp {
namespace {

std::string show(const sema::StackPicture &stack) {
  const std::string values = stack.describe();
  return values.empty() ? "( )" : "( " + values + " )";
}

const frontend::SyntaxHelp *findSyntax(std::string_view spelling) {
  for (const frontend::SyntaxHelp &syntax : frontend::languages()[0].syntax)
    if (llvm::is_contained(llvm::split(syntax.spellings, ' '), llvm::StringRef(spelling)))
      return &syntax;
  return nullptr;
}

class Card {
public:
  explicit Card(bool isMarkdown) : isMarkdown(isMarkdown) {}

  void addText(std::string_view paragraph) {
    if (!paragraph.empty())
      text.append(text.empty() ? "" : "\n\n").append(paragraph);
  }
  void addCode(std::string_view code) {
    addText(isMarkdown ? fmt::format("```stacc\n{}\n```", code) : code);
  }
  void addStack(std::string_view label, const std::optional<sema::StackPicture> &stack) {
    if (stack)
      addText(fmt::format("{0}: {1}{2}{1}", label, isMarkdown ? "`" : "", show(*stack)));
  }

  bool isMarkdown;
  std::string text;
};

void explain(const Token &token, Analysis &analysis, Card &card) {
  const sema::Occurrence *occurrence = analysis.occurrenceAt(token.span.offset);
  const sema::Symbol *symbol =
      occurrence ? &analysis.symbols().symbols[occurrence->symbol] : nullptr;
  const std::string_view name = token.text.substr(token.text.starts_with('\''));
  std::optional<Description> description;
  if (symbol && symbol->kind != sema::Symbol::Kind::Unbound)
    description = describe(*symbol, analysis);
  else if (const library::Word *word = symbol ? library::findWord(token.text) : nullptr)
    description = describe(*word);

  if (description) {
    if (symbol->kind == sema::Symbol::Kind::Record && name != symbol->spelling)
      description->effect = predicateEffect;
    card.addCode(fmt::format("{} {}", token.kind == TokenKind::Word ? name : symbol->spelling,
                             description->effect));
    card.addText(description->help);
  } else if (const frontend::SyntaxHelp *syntax = findSyntax(token.text)) {
    card.addCode(syntax->form);
    card.addText(syntax->help);
  }
}

} // namespace

Reply hover(const Query &query) {
  Analysis &analysis = query.analysis;
  const sema::StackLog &stacks = analysis.inspection().stacks;
  const Token *token = analysis.tokenAt(query.offset);
  Card card(query.client.markdownInHover);
  json::Object result;
  if (token && token->kind != TokenKind::Comment) {
    explain(*token, analysis, card);
    card.addStack("Stack before", stacks.at(token->span.offset));
    card.addStack("Stack after", stacks.at(token->span.offset + token->span.length));
    result["range"] = analysis.rangeOf(token->span);
  } else {
    card.addStack("Stack", stacks.at(query.offset));
  }
  if (card.text.empty())
    return nullptr;
  result["contents"] = markup(card.text, card.isMarkdown);
  return result;
}

Reply inlayHint(const Query &query) {
  const std::optional<Range> range = readRange(member(query.params, {"range"}));
  if (!range)
    return Failure{ErrorCode::InvalidParams, "expected a range"};
  constexpr int typeHint = 1;
  const Lines &lines = query.analysis.lines();
  const sema::StackLog &stacks = query.analysis.inspection().stacks;
  Written hints;
  llvm::raw_string_ostream stream(hints.text);
  json::OStream out(stream);
  out.arrayBegin();
  for (size_t line = range->start.line; line <= range->end.line && line < lines.count(); ++line) {
    const size_t start = lines.startOf(line);
    const size_t end = start + lines.textOf(line).size();
    const Position position = lines.positionOf(end);
    const std::optional<sema::StackPicture> stack = stacks.at(end);
    if (stack && stack->after.offset + stack->after.length > start && position >= range->start &&
        position <= range->end)
      out.object([&] {
        out.attributeObject("position", [&] {
          out.attribute("line", position.line);
          out.attribute("character", position.character);
        });
        out.attribute("label", jsonText(show(*stack)));
        out.attribute("kind", typeHint);
        out.attribute("paddingLeft", true);
      });
  }
  out.arrayEnd();
  return hints;
}

} // namespace stacc::lsp
