// What the server can be asked. Each function answers the request of the protocol that it names.
#pragma once

#include "lib/lsp/Workspace.h"

namespace stacc::lsp {

/// A request about a source that has a tree.
struct Query {
  Workspace &workspace;
  const Client &client;
  const json::Value &params;
  Analysis &analysis;
  /// Of the cursor, if the request has one.
  uint32_t offset;
};

// Hover.cpp
Reply hover(const Query &query);
Reply inlayHint(const Query &query);

// Navigation.cpp
Reply definition(const Query &query);
Reply references(const Query &query);
Reply documentHighlight(const Query &query);

// Rename.cpp
Reply prepareRename(const Query &query);
Reply rename(const Query &query);

// Outline.cpp
Reply documentSymbol(const Query &query);
Reply workspaceSymbol(Workspace &workspace, const json::Value &params);

// Completion.cpp
Reply completion(const Query &query);
Reply codeAction(const Query &query);

// Formatting.cpp
Reply formatting(const Query &query);

// Problems.cpp
/// The protocol's diagnostics for the source, whether or not it has a tree.
json::Array problemsOf(Analysis &analysis, const Client &client);

} // namespace stacc::lsp
