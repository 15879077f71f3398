// From a name to the places where it is defined and used.
#include "lib/lsp/Imports.h"
#include "lib/lsp/Uses.h"

namespace stacc::lsp {

Reply definition(const Query &query) {
  Analysis &analysis = query.analysis;
  if (const sema::Occurrence *occurrence = analysis.occurrenceAt(query.offset)) {
    const SourceSpan span = analysis.symbols().symbols[occurrence->symbol].definition;
    if (span.isValid())
      return json::Array{analysis.locate(span)};
  }
  if (const Token *token = analysis.tokenAt(query.offset))
    for (const Import &import : importsOf(analysis))
      if (import.span == token->span)
        return json::Array{analysis.locate({import.file, 0, 0})};
  return nullptr;
}

Reply references(const Query &query) {
  const sema::Occurrence *occurrence = query.analysis.occurrenceAt(query.offset);
  if (!occurrence)
    return nullptr;
  const bool withDefinitions = member(query.params, {"context", "includeDeclaration"}) != false;
  const Uses uses = findUses(query, *occurrence);
  json::Array locations;
  for (const auto &[source, inSource] : uses.bySource)
    for (const auto &[offset, use] : inSource)
      if (withDefinitions || !use.isDefinition)
        locations.push_back(use.location);
  return locations;
}

Reply documentHighlight(const Query &query) {
  constexpr int read = 2;
  constexpr int write = 3;
  const sema::Occurrence *chosen = query.analysis.occurrenceAt(query.offset);
  if (!chosen)
    return nullptr;
  json::Array highlights;
  for (const sema::Occurrence &occurrence : query.analysis.symbols().occurrences)
    if (occurrence.symbol == chosen->symbol && occurrence.span.file == Analysis::mainFile)
      highlights.push_back(json::Object{{"range", query.analysis.rangeOf(occurrence.span)},
                                        {"kind", occurrence.isDefinition ? write : read}});
  return highlights;
}

} // namespace stacc::lsp
