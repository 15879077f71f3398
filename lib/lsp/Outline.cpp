// Lists what a source, or the whole workspace, defines.
#include "lib/lsp/Description.h"
#include "lib/lsp/Features.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace stacc::lsp {
namespace {

using Kind = sema::Symbol::Kind;

/// The protocol's SymbolKind.
int numberOf(Kind kind) {
  switch (kind) {
  case Kind::Variable:
    return 13;
  case Kind::Record:
    return 23;
  case Kind::Field:
    return 8;
  default:
    return 12;
  }
}

/// In the order of the source, without its locals.
std::vector<const sema::Symbol *> definitionsOf(Analysis &analysis) {
  std::vector<const sema::Symbol *> found;
  for (const sema::Symbol &symbol : analysis.symbols().symbols)
    if (symbol.kind != Kind::Local && symbol.definition.file == Analysis::mainFile)
      found.push_back(&symbol);
  std::ranges::sort(found, {}, &sema::Symbol::definition);
  return found;
}

json::Object entryOf(const sema::Symbol &symbol) {
  return json::Object{{"name", symbol.spelling}, {"kind", numberOf(symbol.kind)}};
}

json::Object flatEntryOf(const sema::Symbol &symbol, Analysis &analysis) {
  json::Object entry = entryOf(symbol);
  entry["location"] = analysis.locate(symbol.definition);
  return entry;
}

/// Whether the name has the letters in that order, whatever their case.
bool matches(std::string_view name, std::string_view letters) {
  for (const char letter : name)
    if (!letters.empty() && llvm::toLower(letter) == llvm::toLower(letters[0]))
      letters.remove_prefix(1);
  return letters.empty();
}

} // namespace

Reply documentSymbol(const Query &query) {
  Analysis &analysis = query.analysis;
  json::Array entries;
  // A declaration names its fields before its record.
  json::Array fields;
  for (const sema::Symbol *symbol : definitionsOf(analysis)) {
    if (!query.client.nestedSymbols) {
      entries.push_back(flatEntryOf(*symbol, analysis));
      continue;
    }
    const bool isField = symbol->kind == Kind::Field;
    json::Object entry = entryOf(*symbol);
    entry["detail"] = jsonText(describe(*symbol, analysis).effect);
    entry["range"] = analysis.rangeOf(isField ? symbol->definition : symbol->extent);
    entry["selectionRange"] = analysis.rangeOf(symbol->definition);
    if (symbol->kind == Kind::Record)
      entry["children"] = std::exchange(fields, {});
    (isField ? fields : entries).push_back(std::move(entry));
  }
  return entries;
}

Reply workspaceSymbol(Workspace &workspace, const json::Value &params) {
  const std::optional<llvm::StringRef> letters = member(params, {"query"}).getAsString();
  if (!letters)
    return Failure{ErrorCode::InvalidParams, "expected a query"};
  json::Array entries;
  for (const std::string &identity : workspace.sources()) {
    const std::shared_ptr<Analysis> analysis = workspace.analysisOf(identity);
    for (const sema::Symbol *symbol : definitionsOf(*analysis))
      if (matches(symbol->spelling, *letters))
        entries.push_back(flatEntryOf(*symbol, *analysis));
  }
  return entries;
}

} // namespace stacc::lsp
