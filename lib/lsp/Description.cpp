#include "lib/lsp/Description.h"

#include "lib/library/Folder.h"
#include "lib/support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <fmt/format.h>

#include <algorithm>

namespace stacc::lsp {
namespace {

using Kind = sema::Symbol::Kind;

std::string withExample(std::string_view help, std::string_view example, std::string_view output) {
  std::string text(help);
  if (example.empty())
    return text;
  text += '\n';
  for (const llvm::StringRef line : llvm::split(example, '\n'))
    text += "\n    " + line.str();
  for (const llvm::StringRef line : llvm::split(output, '\n'))
    if (!line.empty())
      text += "\n    -- prints " + line.str();
  return text;
}

/// The text of the line comments directly above a definition that starts its line.
std::string commentAbove(SourceSpan extent, Analysis &analysis) {
  const Lines &lines = analysis.lines(extent.file);
  size_t line = lines.lineAt(extent.offset);
  if (lines.startOf(line) + findNonSpace(lines.textOf(line)) != extent.offset)
    return {};
  std::string comment;
  while (line-- > 0) {
    llvm::StringRef text = llvm::StringRef(lines.textOf(line)).trim();
    if (!text.consume_front("--") && !text.consume_front("! "))
      break;
    text.consume_front(" ");
    comment.insert(0, comment.empty() ? text.str() : text.str() + '\n');
  }
  return comment;
}

std::string inferredEffect(const sema::Symbol &symbol, Analysis &analysis) {
  // An effect's span is its whole token, of which the definition is a part.
  const std::vector<sema::WordEffect> &effects = analysis.inspection().effects;
  const SourceSpan name = symbol.definition;
  auto found = std::ranges::upper_bound(effects, SourceSpan{name.file, name.offset, UINT32_MAX}, {},
                                        &sema::WordEffect::span);
  for (; found != effects.begin(); --found) {
    const sema::WordEffect &word = found[-1];
    if (word.span.file != name.file || word.span.offset + word.span.length <= name.offset)
      break;
    if (analysis.program().names[word.name].spelling == symbol.spelling)
      return word.effect;
  }
  return {};
}

std::string_view declaredEffect(const sema::Symbol &word, const SourceManager &sources) {
  frontend::stacc_syntax::Lexer lexer(sources, word.extent.file, word.extent.offset);
  const bool isBlock = lexer.next().text == "[";
  const Token comment = lexer.next();
  const bool declares = isBlock && comment.kind == TokenKind::Comment &&
                        comment.text.find("--") != std::string_view::npos;
  return declares ? comment.text : "";
}

} // namespace

Description describe(const ast::Builtin &word) {
  return {std::string(word.effect), withExample(word.help, word.example, word.exampleOutput)};
}

Description describe(const library::Word &word) {
  const std::string help = fmt::format("{} From `{}`.", word.help, word.module);
  return {word.effect, withExample(help, word.example, word.exampleOutput)};
}

Description describe(const sema::Symbol &symbol, Analysis &analysis) {
  if (symbol.kind == Kind::Builtin)
    return describe(*symbol.builtin);
  if (const library::Word *word = findInLibrary(symbol, analysis))
    return describe(*word);
  if (symbol.kind == Kind::Local)
    return {"(local)"};
  if (!symbol.definition.isValid() || !symbol.extent.isValid())
    return {};

  const SourceManager &sources = analysis.program().sources;
  Description description{inferredEffect(symbol, analysis), commentAbove(symbol.extent, analysis)};
  const auto addParagraph = [&](const std::string &text) {
    description.help += description.help.empty() ? text : "\n\n" + text;
  };
  if (symbol.kind == Kind::Variable) {
    description.effect = "(variable)";
  } else if (symbol.kind != Kind::Word) {
    if (symbol.kind == Kind::Field)
      description.effect = "( record -- value )";
    addParagraph(fmt::format("Declared by `{}`.", sources.text(symbol.extent)));
  } else if (const std::string_view declared = declaredEffect(symbol, sources); !declared.empty()) {
    if (!description.effect.empty() && description.effect != declared)
      addParagraph(fmt::format("Inferred: `{}`", description.effect));
    description.effect = declared;
  }
  return description;
}

const library::Word *findInLibrary(const sema::Symbol &symbol, Analysis &analysis) {
  const bool isThere = symbol.kind != Kind::Local && symbol.definition.isValid() &&
                       library::isModuleFile(analysis.identityOf(symbol.definition.file));
  return isThere ? library::findWord(symbol.spelling) : nullptr;
}

json::Value markup(std::string_view text, bool isMarkdown) {
  return json::Object{{"kind", isMarkdown ? "markdown" : "plaintext"}, {"value", jsonText(text)}};
}

} // namespace stacc::lsp
