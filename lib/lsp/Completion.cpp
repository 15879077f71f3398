// Offers every word that could stand at the cursor; the editor narrows them down as one types.
// A word of the library comes with the import that it needs, here and as a fix for an error.
#include "lib/frontend/stacc/Literals.h"
#include "lib/lsp/Description.h"
#include "lib/lsp/Features.h"
#include "lib/lsp/Imports.h"
#include "lib/support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <fmt/format.h>

#include <filesystem>

namespace stacc::lsp {
namespace {

using Kind = sema::Symbol::Kind;

/// The protocol's CompletionItemKind.
enum class ItemKind : int {
  Function = 3,
  Field = 5,
  Variable = 6,
  Module = 9,
  Keyword = 14,
  File = 17,
  Folder = 19,
  Struct = 22,
};

ItemKind itemKindOf(Kind kind) {
  if (kind == Kind::Local || kind == Kind::Variable)
    return ItemKind::Variable;
  if (kind == Kind::Record)
    return ItemKind::Struct;
  return kind == Kind::Field ? ItemKind::Field : ItemKind::Function;
}

class Completer {
public:
  /// What is chosen replaces the text from `start` to the cursor.
  Completer(const Query &query, uint32_t start, json::OStream &out)
      : query(query), out(out), analysis(query.analysis), start(start),
        replaced(analysis.lines().rangeOf(start, query.offset - start)) {}

  /// Of two words with one spelling, the one that is offered first hides the other.
  void offerWords(bool isIdent) {
    if (!isIdent)
      offerLocals();
    offerBoundNames(isIdent);
    ++rank;
    const frontend::Language &language = frontend::languages()[0];
    for (const ast::Builtin &word : language.words())
      if (!word.name.empty())
        offer(word.name, ItemKind::Function, describe(word));
    for (const frontend::SyntaxHelp &syntax : language.syntax)
      if (!isIdent && llvm::isAlpha(syntax.spellings[0]))
        offer(syntax.spellings, ItemKind::Keyword,
              {std::string(syntax.form), std::string(syntax.help)});
    ++rank;
    offerLibrary();
  }

  void offerPaths() {
    namespace fs = std::filesystem;
    for (const library::Module &module : library::modules())
      offer(module.name, ItemKind::Module, {module.summary, module.description});
    if (!isPath(analysis.identity()))
      return;
    const std::string_view typed = analysis.text().substr(start, query.offset - start);
    const std::string folder(typed.substr(0, typed.rfind('/') + 1));
    std::error_code error;
    for (fs::directory_iterator entry(fs::path(analysis.identity()).parent_path() / folder, error),
         end;
         !error && entry != end; entry.increment(error)) {
      std::error_code ignored;
      const std::string name = entry->path().filename();
      if (name.starts_with('.') || entry->path() == analysis.identity())
        continue;
      if (entry->is_directory(ignored))
        offer(folder + name + '/', ItemKind::Folder, {});
      else if (name.ends_with(frontend::languages()[0].extension))
        offer(folder + name, ItemKind::File, {});
    }
  }

private:
  void offer(std::string_view spelling, ItemKind kind, const Description &description) {
    if (offered.emplace(spelling).second)
      out.value(itemOf(spelling, kind, description));
  }

  [[nodiscard]] json::Object itemOf(std::string_view spelling, ItemKind kind,
                                    const Description &description) const {
    json::Object item{{"label", jsonText(spelling)},
                      {"kind", static_cast<int>(kind)},
                      {"detail", jsonText(description.effect)},
                      {"sortText", jsonText(fmt::format("{}{}", rank, spelling))}};
    item["textEdit"] = textEdit(replaced, spelling);
    if (!description.help.empty())
      item["documentation"] = markup(description.help, query.client.markdownInCompletion);
    return item;
  }

  void offerLocals() {
    for (const sema::Symbol &symbol : analysis.symbols().symbols)
      if (symbol.kind == Kind::Local && symbol.definition.file == Analysis::mainFile &&
          symbol.definition.offset < start && start <= symbol.extent.offset + symbol.extent.length)
        offer(symbol.spelling, ItemKind::Variable, describe(symbol, analysis));
  }

  void offerBoundNames(bool isIdent) {
    ++rank;
    std::set<std::string, std::less<>> visible;
    for (frontend::VisibleName &name : analysis.visibleNames())
      visible.insert(std::move(name.spelling));
    std::set<uint32_t> imported;
    for (const Import &import : importsOf(analysis))
      imported.insert(import.file);

    for (const bool isOwn : {true, false})
      for (const sema::Symbol &symbol : analysis.symbols().symbols) {
        const uint32_t file = symbol.definition.file;
        if (symbol.kind == Kind::Local ||
            !(isOwn ? file == Analysis::mainFile : imported.contains(file)))
          continue;
        const std::string word = (symbol.kind == Kind::Field ? "." : "") + symbol.spelling;
        if (!visible.contains(word))
          continue;
        const Description description = describe(symbol, analysis);
        offer(word, itemKindOf(symbol.kind), description);
        if (symbol.kind == Kind::Record)
          offer(word + '?', ItemKind::Function, {predicateEffect, description.help});
        if (symbol.kind == Kind::Field && isIdent)
          offer(symbol.spelling, ItemKind::Field, {"(field)", description.help});
      }
  }

  void offerLibrary() {
    const ImportSite site(analysis);
    for (const library::Module &module : library::modules())
      for (const library::Word &word : module.words) {
        if (!offered.insert(word.name).second)
          continue;
        json::Object item = itemOf(word.name, ItemKind::Function, describe(word));
        item["detail"] = jsonText(word.effect + "  " + word.module);
        // Two edits may not start at one place.
        if (site.offset() == start)
          item["textEdit"] = textEdit(replaced, site.textFor(word.module) + word.name);
        else
          item["additionalTextEdits"] = json::Array{site.editFor(word.module)};
        out.value(std::move(item));
      }
  }

  const Query &query;
  json::OStream &out;
  Analysis &analysis;
  uint32_t start;
  Range replaced;
  /// Editors sort by this first.
  int rank = 0;
  std::set<std::string> offered;
};

/// Whether a string could be the path of an import: the first thing on its line, and followed by
/// nothing or by `import`.
bool mayBePath(const Token &string, Analysis &analysis) {
  const Lines &lines = analysis.lines();
  const size_t line = lines.lineAt(string.span.offset);
  const llvm::StringRef text = lines.textOf(line);
  const llvm::StringRef after = text.substr(string.span.length).trim();
  return lines.startOf(line) == string.span.offset && (after.empty() || after == "import");
}

/// For an offset in no token: only a comment puts anything else between it and the last.
bool isInLineComment(uint32_t offset, Analysis &analysis) {
  const Lines &lines = analysis.lines();
  size_t start = lines.startOf(lines.lineAt(offset));
  const std::vector<Token> &tokens = analysis.tokens();
  const auto next =
      std::ranges::lower_bound(tokens, offset, {}, [](const Token &t) { return t.span.offset; });
  if (next != tokens.begin())
    start = std::max<size_t>(start, next[-1].span.offset + next[-1].span.length);
  return start < offset && findNonSpace(analysis.text().substr(start)) < offset - start;
}

void writeItems(const Query &query, json::OStream &out) {
  Analysis &analysis = query.analysis;
  const Token *token = analysis.tokenAt(query.offset);
  if (!token && isInLineComment(query.offset, analysis))
    return;
  if (!token || token->span.offset == query.offset || token->kind == TokenKind::Open ||
      token->kind == TokenKind::Close)
    return Completer(query, query.offset, out).offerWords(false);

  const uint32_t start = token->span.offset;
  const bool isInString =
      token->kind == TokenKind::UnterminatedString ||
      (token->kind == TokenKind::String && query.offset < start + token->span.length);
  if (isInString && mayBePath(*token, analysis)) {
    Completer(query, start + 1, out).offerPaths();
  } else if (token->kind == TokenKind::Word && !frontend::stacc_syntax::readNumber(token->text)) {
    const bool isIdent = token->text.starts_with('\'');
    Completer(query, start + isIdent, out).offerWords(isIdent);
  }
}

} // namespace

Reply completion(const Query &query) {
  Written list;
  llvm::raw_string_ostream stream(list.text);
  json::OStream out(stream);
  out.object([&] {
    out.attribute("isIncomplete", false);
    out.attributeArray("items", [&] { writeItems(query, out); });
  });
  return list;
}

Reply codeAction(const Query &query) {
  const std::optional<Range> range = readRange(member(query.params, {"range"}));
  if (!range)
    return Failure{ErrorCode::InvalidParams, "expected a range"};
  Analysis &analysis = query.analysis;
  const sema::Symbols &all = analysis.symbols();
  std::set<std::string> modules;
  for (const sema::Occurrence &occurrence : all.occurrences) {
    const sema::Symbol &symbol = all.symbols[occurrence.symbol];
    if (occurrence.span.file != Analysis::mainFile || symbol.kind != Kind::Unbound)
      continue;
    const size_t line = analysis.lines().lineAt(occurrence.span.offset);
    if (line >= range->start.line && line <= range->end.line)
      if (const library::Word *word = library::findWord(symbol.spelling))
        modules.insert(word->module);
  }
  json::Array actions;
  for (const std::string &module : modules) {
    json::Object changes{{query.workspace.documents.uriOf(analysis.identity()),
                          json::Array{ImportSite(analysis).editFor(module)}}};
    actions.push_back(json::Object{{"title", "Import " + module},
                                   {"kind", "quickfix"},
                                   {"edit", json::Object{{"changes", std::move(changes)}}}});
  }
  return actions;
}

} // namespace stacc::lsp
