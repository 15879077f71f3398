// What hover, completion and the outline say of a word.
#pragma once

#include "lib/library/Index.h"
#include "lib/lsp/Analysis.h"

namespace stacc::lsp {

struct Description {
  /// Such as `( a -- a a )`, or `local`.
  std::string effect;
  /// Markdown that also reads well as plain text.
  std::string help = {};
};

/// That of the word that tests for a record, which is no symbol of its own.
inline constexpr const char *predicateEffect = "( x -- flag )";

Description describe(const ast::Builtin &word);
Description describe(const library::Word &word);
/// The help of a program's own word is the comment above its definition.
Description describe(const sema::Symbol &symbol, Analysis &analysis);

/// The entry of a symbol that the library defines, or null.
const library::Word *findInLibrary(const sema::Symbol &symbol, Analysis &analysis);

/// The protocol's MarkupContent.
json::Value markup(std::string_view text, bool isMarkdown);

} // namespace stacc::lsp
