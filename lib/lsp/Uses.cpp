// Each file is a program with symbols of its own. Two programs mean the same symbol if they agree
// on one place where it is written, which is then in a file that both read.
#include "lib/lsp/Uses.h"

namespace stacc::lsp {
namespace {

void addUses(Analysis &analysis, const std::set<uint32_t> &symbols, Uses &uses) {
  for (const sema::Occurrence &occurrence : analysis.symbols().occurrences)
    if (symbols.contains(occurrence.symbol))
      uses.bySource[analysis.identityOf(occurrence.span.file)].insert(
          {occurrence.span.offset, {analysis.locate(occurrence.span), occurrence.isDefinition}});
  uses.programs.push_back(analysis.identity());
}

std::set<uint32_t> symbolsAmong(const Uses &uses, std::string_view spelling, Analysis &analysis) {
  const sema::Symbols &all = analysis.symbols();
  std::set<uint32_t> symbols;
  for (const sema::Occurrence &occurrence : all.occurrences) {
    if (all.symbols[occurrence.symbol].spelling != spelling)
      continue;
    const auto source = uses.bySource.find(analysis.identityOf(occurrence.span.file));
    if (source != uses.bySource.end() && source->second.contains(occurrence.span.offset))
      symbols.insert(occurrence.symbol);
  }
  return symbols;
}

} // namespace

Uses findUses(const Query &query, const sema::Occurrence &occurrence) {
  Uses uses;
  addUses(query.analysis, {occurrence.symbol}, uses);
  const sema::Symbol &symbol = query.analysis.symbols().symbols[occurrence.symbol];
  if (symbol.kind == sema::Symbol::Kind::Local || !symbol.definition.isValid())
    return uses;

  for (const std::string &identity : query.workspace.sources()) {
    if (identity == query.analysis.identity() ||
        !query.workspace.mentions(identity, symbol.spelling))
      continue;
    const std::shared_ptr<Analysis> other = query.workspace.analysisOf(identity);
    if (const std::set<uint32_t> same = symbolsAmong(uses, symbol.spelling, *other); !same.empty())
      addUses(*other, same, uses);
  }
  return uses;
}

} // namespace stacc::lsp
