// Parses one Stacc source into blocks, with an explicit stack of open brackets.
#pragma once

#include "lib/frontend/Frontend.h"
#include "lib/frontend/stacc/FileScope.h"

#include <functional>
#include <optional>

namespace stacc::frontend::stacc_syntax {

struct ImportedModule {
  const FileScope *scope;
  /// Its body, if this is the import that runs it.
  std::optional<ast::BlockId> body;
};

struct ParseOptions {
  /// Whether the source is a line typed at the prompt.
  bool atPrompt = false;
  /// After a syntax error or a failed import, it guesses what was meant and goes on.
  bool recovers = false;
  /// The locals of earlier inputs that this one sees, and the hidden name that holds each.
  const TextMap<ast::NameId> *earlierLocals = nullptr;
};

struct ParseContext {
  ast::Program &program;
  Diagnostics &diagnostics;
  FileScope &scope;
  /// Gives the module at a path as it was written, or reports why not.
  std::function<std::optional<ImportedModule>(const std::string &, SourceSpan)> import;
  ParseOptions options = {};
};

struct ParsedSource {
  /// Ready unless the tree is broken; errors may have been reported all the same.
  ParseResult result;
  /// The locals that the source binds and that are in scope at its end.
  std::vector<ast::LocalId> finalLocals = {};
};

ParsedSource parse(const ParseContext &context, uint32_t file);

/// Reports what is malformed in a source, and is true if nothing is. It follows no import, and lets
/// any word be undefined. The program is left as it was.
bool checkSyntax(ast::Program &program, uint32_t file, Diagnostics &diagnostics);

} // namespace stacc::frontend::stacc_syntax
