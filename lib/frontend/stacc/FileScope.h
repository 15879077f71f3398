// The names of one file, and the files that it imports.
#pragma once

#include "lib/ast/Program.h"
#include "lib/support/Text.h"

#include <optional>
#include <vector>

namespace stacc::frontend::stacc_syntax {

/// Only a name that is quoted, that is written as `'name`, can ever be bound.
class FileScope {
public:
  struct Quoted {
    ast::NameId id;
    /// Its first ident.
    SourceSpan span;
  };

  explicit FileScope(ast::Program &program) : program(program) {}

  ast::NameId mention(std::string_view spelling);
  ast::NameId quote(std::string_view spelling, SourceSpan span);
  /// The module is complete, and outlives this scope's use of it.
  void addImport(const FileScope &module);
  /// Brings the fallbacks of this file's names up to date with its imports.
  void link();

  [[nodiscard]] const Quoted *findQuoted(std::string_view spelling) const;
  /// Once linked: whether the name is built in, or is quoted here or in an import.
  [[nodiscard]] bool isDefined(ast::NameId id) const;
  /// The quoted names that code in this file can reach, in the order of look-up.
  [[nodiscard]] std::vector<ast::NameId> reachableNames() const;
  /// The latest first.
  [[nodiscard]] const std::vector<const FileScope *> &importedScopes() const { return imports; }
  static bool isPrivate(std::string_view spelling) { return spelling.starts_with('_'); }

  struct Mark {
    size_t names = 0;
    size_t quotedNames = 0;
    std::vector<const FileScope *> imports;
  };
  [[nodiscard]] Mark mark() const { return {names.size(), quotedNames.size(), imports}; }
  void rollBackImports(const Mark &mark);
  /// Must come before the program drops those names.
  void rollBackNames(const Mark &mark);

private:
  Quoted &entryOf(std::string_view spelling);

  ast::Program &program;
  /// The span is nowhere while the name is only mentioned.
  TextMap<Quoted> entries;
  std::vector<ast::NameId> names;
  std::vector<ast::NameId> quotedNames;
  std::vector<const FileScope *> imports;
  /// How many of `names` have the right fallbacks.
  size_t linked = 0;
};

} // namespace stacc::frontend::stacc_syntax
