// Finds every use of a symbol, in all the programs of the workspace.
#pragma once

#include "lib/lsp/Features.h"

namespace stacc::lsp {

struct Use {
  Location location;
  bool isDefinition;
};

struct Uses {
  /// By the identity of their source, and then by offset.
  std::map<std::string, std::map<uint32_t, Use>> bySource;
  /// The identities of the programs that have the symbol.
  std::vector<std::string> programs;
};

/// Of the symbol of an occurrence in the query's program.
Uses findUses(const Query &query, const sema::Occurrence &occurrence);

} // namespace stacc::lsp
