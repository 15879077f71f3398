// A rename is tried before it is offered: each program is read again with the new name, and every
// name in it must still mean what it did. That finds any clash, whatever rule of look-up makes it.
#include "lib/frontend/stacc/Literals.h"
#include "lib/library/Folder.h"
#include "lib/lsp/Uses.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace stacc::lsp {
namespace {

using Kind = sema::Symbol::Kind;

Failure refuse(std::string reason) { return {ErrorCode::RequestFailed, std::move(reason)}; }

std::optional<Failure> whyFixed(const sema::Symbol &symbol, Analysis &analysis) {
  const char *reason = nullptr;
  if (symbol.kind == Kind::Builtin)
    reason = "it is built in";
  else if (symbol.kind == Kind::Foreign)
    reason = "it is the name of a C function";
  else if (!symbol.definition.isValid())
    reason = "nothing defines it";
  else if (symbol.definition.file != Analysis::mainFile &&
           library::isModuleFile(analysis.identityOf(symbol.definition.file)))
    reason = "it belongs to the library";
  if (!reason)
    return std::nullopt;
  return refuse(fmt::format("cannot rename {}: {}", quote(symbol.spelling), reason));
}

bool isName(const std::string &text) {
  SourceManager sources;
  const Token token = frontend::stacc_syntax::Lexer(sources, sources.add({{}, text})).next();
  return token.kind == TokenKind::Word && token.text == text && !text.starts_with('\'') &&
         text != "|" && text != "import" && !frontend::stacc_syntax::readNumber(text);
}

Drafts renamedSources(Analysis &analysis, const Uses &uses, size_t oldSize,
                      std::string_view newName) {
  Drafts drafts;
  for (uint32_t file = 0; file < analysis.program().sources.size(); ++file) {
    const auto found = uses.bySource.find(analysis.identityOf(file));
    if (found == uses.bySource.end())
      continue;
    const std::string_view text = analysis.program().sources.file(file).text;
    std::string &draft = drafts[found->first];
    size_t copied = 0;
    for (const auto &[offset, use] : found->second) {
      draft.append(text.substr(copied, offset - copied)).append(newName);
      copied = offset + oldSize;
    }
    draft += text.substr(copied);
  }
  return drafts;
}

/// The first name whose meaning differs between two readings of a program, if one does. They agree
/// if their symbols pair off, occurrence by occurrence.
std::optional<SourceSpan> findClash(const sema::Symbols &before, const sema::Symbols &after) {
  std::map<uint32_t, uint32_t> forward;
  std::map<uint32_t, uint32_t> backward;
  for (size_t i = 0; i < before.occurrences.size(); ++i) {
    const sema::Occurrence &old = before.occurrences[i];
    if (i == after.occurrences.size())
      return old.span;
    const uint32_t now = after.occurrences[i].symbol;
    if (forward.emplace(old.symbol, now).first->second != now ||
        backward.emplace(now, old.symbol).first->second != old.symbol ||
        before.symbols[old.symbol].kind != after.symbols[now].kind)
      return old.span;
  }
  return std::nullopt;
}

/// Gives what goes wrong in one program, if anything.
std::optional<std::string> tryRename(const Query &query, const std::string &program,
                                     const Uses &uses, size_t oldSize, std::string_view newName) {
  const std::shared_ptr<Analysis> before = query.workspace.analysisOf(program);
  Analysis after(query.workspace.documents, program,
                 renamedSources(*before, uses, oldSize, newName));
  const auto nameOf = [](const std::string &path) {
    return std::filesystem::path(path).filename().string();
  };
  if (const std::optional<SourceSpan> clash = findClash(before->symbols(), after.symbols()))
    return fmt::format("the names would clash, and {} at {}:{} would change its meaning",
                       quote(before->program().sources.text(*clash)),
                       nameOf(before->identityOf(clash->file)),
                       before->rangeOf(*clash).start.line + 1);
  if (after.parseErrorCount() > before->parseErrorCount())
    return fmt::format("that would be an error in {}", nameOf(program));
  return std::nullopt;
}

} // namespace

Reply prepareRename(const Query &query) {
  const sema::Occurrence *occurrence = query.analysis.occurrenceAt(query.offset);
  if (!occurrence)
    return nullptr;
  const sema::Symbol &symbol = query.analysis.symbols().symbols[occurrence->symbol];
  if (const std::optional<Failure> failure = whyFixed(symbol, query.analysis))
    return *failure;
  return json::Object{{"range", query.analysis.rangeOf(occurrence->span)},
                      {"placeholder", symbol.spelling}};
}

Reply rename(const Query &query) {
  const std::optional<llvm::StringRef> given = member(query.params, {"newName"}).getAsString();
  if (!given)
    return Failure{ErrorCode::InvalidParams, "expected a new name"};
  const sema::Occurrence *occurrence = query.analysis.occurrenceAt(query.offset);
  if (!occurrence)
    return refuse("there is no name here to rename");
  const sema::Symbol &symbol = query.analysis.symbols().symbols[occurrence->symbol];
  if (const std::optional<Failure> failure = whyFixed(symbol, query.analysis))
    return *failure;

  const std::string newName = given->str();
  const auto refuseName = [&](std::string_view reason) {
    return refuse(
        fmt::format("cannot rename {} to {}: {}", quote(symbol.spelling), quote(newName), reason));
  };
  if (!isName(newName))
    return refuseName("that would not be read as a name");
  const bool takesBuiltinName =
      symbol.kind == Kind::Word || symbol.kind == Kind::Variable || symbol.kind == Kind::Record;
  if (takesBuiltinName && newName != symbol.spelling && ast::findCoreWord(newName))
    return refuseName("it would clash with the built-in word");
  const Uses uses = findUses(query, *occurrence);
  for (const std::string &program : uses.programs)
    if (const auto fault = tryRename(query, program, uses, symbol.spelling.size(), newName))
      return refuseName(*fault);

  json::Object changes;
  for (const auto &[source, inSource] : uses.bySource) {
    json::Array edits;
    for (const auto &[offset, use] : inSource)
      edits.push_back(textEdit(use.location.range, newName));
    changes[inSource.begin()->second.location.uri] = std::move(edits);
  }
  return json::Object{{"changes", std::move(changes)}};
}

} // namespace stacc::lsp
