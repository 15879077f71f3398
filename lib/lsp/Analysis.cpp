#include "lib/lsp/Analysis.h"

#include "lib/format/SavedForm.h"
#include "lib/support/Text.h"

#include <algorithm>

namespace stacc::lsp {
namespace {

/// An editor shows them all at once, but more than this help nobody.
constexpr size_t messageLimit = 200;

} // namespace

Analysis::Analysis(const Documents &documents, std::string identity, Drafts drafts)
    : documents(documents), mainIdentity(std::move(identity)), drafts(std::move(drafts)),
      language(frontend::languageOfPath(mainIdentity)), diagnostics(tree.sources, messageLimit),
      frontend(language.makeFrontend(tree, {})) {
  tree.sources.unsavedText = [this](const std::string &path) {
    return findText(identityOfPath(path));
  };
  const std::string *text = findText(mainIdentity);
  const SourceInput input = isPath(mainIdentity)
                                ? SourceInput::file(mainIdentity)
                                : SourceInput::text(mainIdentity, text ? *text : std::string());
  parsed = frontend->parse(input, frontend::Mode::Edit, diagnostics);
  parseErrors = diagnostics.errorCount();
}

const std::string *Analysis::findText(const std::string &identity) {
  stamps.emplace(identity, documents.stampOf(identity));
  if (const auto draft = drafts.find(identity); draft != drafts.end())
    return &draft->second;
  const Document *document = documents.find(identity);
  return document ? &document->text : nullptr;
}

bool Analysis::isCurrent() const {
  return std::ranges::all_of(
      stamps, [&](const auto &entry) { return documents.stampOf(entry.first) == entry.second; });
}

std::string_view Analysis::lineEnd() const {
  const Document *document = documents.find(mainIdentity);
  return document ? format::commonestLineEnd(document->text) : "\n";
}

const sema::Inspection &Analysis::inspection() {
  if (!inspected)
    inspected = sema::inspect(tree, parsed.block, mainFile, diagnostics);
  return *inspected;
}

const std::vector<Message> &Analysis::messages() {
  if (!allMessages) {
    if (parsed)
      inspection();
    allMessages = diagnostics.takeMessages();
  }
  return *allMessages;
}

const sema::Symbols &Analysis::symbols() {
  if (!allSymbols)
    allSymbols = hasTree() ? sema::findSymbols(tree) : sema::Symbols();
  return *allSymbols;
}

const sema::Occurrence *Analysis::occurrenceAt(uint32_t offset) {
  const Token *token = tokenAt(offset);
  if (!token)
    return nullptr;
  const std::vector<sema::Occurrence> &all = symbols().occurrences;
  const auto first = std::ranges::lower_bound(all, SourceSpan{mainFile, token->span.offset, 0}, {},
                                              &sema::Occurrence::span);
  const bool isInToken = first != all.end() && first->span.file == mainFile &&
                         first->span.offset < token->span.offset + token->span.length;
  return isInToken ? &*first : nullptr;
}

const std::vector<Token> &Analysis::tokens() {
  if (!allTokens) {
    allTokens.emplace();
    frontend::stacc_syntax::Lexer lexer(tree.sources, mainFile);
    lexer.beTolerant();
    for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next())
      allTokens->push_back(token);
  }
  return *allTokens;
}

const Token *Analysis::tokenAt(uint32_t offset) {
  const std::vector<Token> &all = tokens();
  auto found =
      std::ranges::upper_bound(all, offset, {}, [](const Token &t) { return t.span.offset; });
  if (found == all.begin())
    return nullptr;
  const auto reaches = [&](const Token &t) { return offset <= t.span.offset + t.span.length; };
  --found;
  // Between a word and the bracket that touches it, the word is meant.
  const bool isBracket = found->kind == TokenKind::Open || found->kind == TokenKind::Close;
  if (isBracket && found != all.begin() && found[-1].kind == TokenKind::Word && reaches(found[-1]))
    --found;
  return reaches(*found) ? &*found : nullptr;
}

Analysis::SourceFacts &Analysis::factsOf(const SourceFile &source) {
  const auto [facts, isNew] = sourceFacts.try_emplace(&source);
  if (isNew) {
    const std::string identity =
        source.path == mainIdentity ? mainIdentity : identityOfPath(source.path);
    facts->second = {identity, documents.uriOf(identity)};
  }
  return facts->second;
}

const Lines &Analysis::linesOf(const SourceFile &source) {
  SourceFacts &facts = factsOf(source);
  if (!facts.lines) {
    // Loading drops a byte order mark, which an editor may have left in its text.
    const Document *document = documents.find(facts.identity);
    facts.lines.emplace(source.text, document && document->text.starts_with(byteOrderMark));
  }
  return *facts.lines;
}

Location Analysis::locate(const SourceFile &source, SourceSpan span) {
  return {factsOf(source).uri, linesOf(source).rangeOf(span.offset, span.length)};
}

} // namespace stacc::lsp
