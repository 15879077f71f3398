// Where each name and local of a program is defined and used, for an editor.
#pragma once

#include "lib/ast/Program.h"

#include <string>
#include <vector>

namespace stacc::sema {

struct Symbol {
  enum class Kind : uint8_t { Local, Word, Variable, Record, Field, Foreign, Builtin, Unbound };

  Kind kind = Kind::Unbound;
  std::string spelling;
  /// Only of a Builtin.
  const ast::Builtin *builtin = nullptr;
  /// The first, if there is one. For a word whose code keeps no places, it is the word's block.
  SourceSpan definition = {};
  /// A local's scope, a word's whole `[ ... ] 'name :`, or a declaration.
  SourceSpan extent = {};
};

struct Occurrence {
  /// Just the symbol's spelling: without the `'` of an ident, the `?` of `point?` or the `.` of
  /// `.x`.
  SourceSpan span;
  /// An index into `Symbols::symbols`.
  uint32_t symbol = 0;
  bool isDefinition = false;
};

/// A word and its uses in importing files are one symbol. So are all records of one name, and all
/// fields of one name, since idents find them by spelling.
struct Symbols {
  std::vector<Symbol> symbols;
  /// Sorted by span.
  std::vector<Occurrence> occurrences;

  /// The occurrence that holds the offset or ends at it, or else that starts just after it.
  [[nodiscard]] const Occurrence *at(uint32_t file, uint32_t offset) const;
};

Symbols findSymbols(const ast::Program &program);

} // namespace stacc::sema
