// Turns the declarations of a source into ordinary bindings.
//
// Their words are not reserved: one declares only where nothing else may bind its name. So this
// runs once the whole source is parsed, and its imports are linked.
#pragma once

#include "lib/frontend/stacc/FileScope.h"
#include "lib/support/Diagnostics.h"

#include <optional>
#include <set>

namespace stacc::frontend::stacc_syntax {

struct Declarations {
  /// Each word that was taken as a declaration.
  std::set<SourceSpan> words;
  /// The offset from which on integers are checked.
  uint32_t checkedFrom = UINT32_MAX;
};

/// Replaces each declaration in the top level `main`, in place. Leaves the scope linked.
Declarations expandDeclarations(ast::Program &program, ast::BlockId main, FileScope &scope,
                                Diagnostics &diagnostics);

/// How the declaration with this word is written, if there is one.
std::optional<std::string_view> formOfDeclaration(std::string_view word);

} // namespace stacc::frontend::stacc_syntax
