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
  /// The most that the file does with an ident.
  enum class Use : uint8_t {
    /// It runs it, matches it or declares a field with it, if anything.
    Harmless,
    /// It lets it go where a `:` might meet it.
    Travels,
    Bound,
  };
  struct Quoted {
    ast::NameId id;
    /// Its first ident.
    SourceSpan span;
    Use use = Use::Harmless;
    std::optional<ast::NameId> checkedTwin = {};
  };

  explicit FileScope(ast::Program &program) : program(program) {}

  ast::NameId mention(std::string_view spelling);
  ast::NameId quote(std::string_view spelling, SourceSpan span);
  void noteUse(ast::NameId id, Use use);
  /// The file has a `:` with no ident directly before it.
  void noteComputedBinding();
  /// The name for an ident such as `'+` where integers are checked. It runs the checked form of the
  /// built-in word, and each of the two names falls back on the other.
  ast::NameId checkedTwinOf(ast::NameId id);
  /// The module is complete, and outlives this scope's use of it.
  void addImport(const FileScope &module);
  /// For a file that is complete and linked: hides its other names from those that import it.
  void exportOnly(const std::vector<std::string> &spellings);
  /// Brings the fallbacks and built-in words of this file's names up to date.
  void link();

  [[nodiscard]] const Quoted *findQuoted(std::string_view spelling) const;
  /// Once linked: whether the name is built in, or is quoted here or in an import.
  [[nodiscard]] bool isDefined(ast::NameId id) const;
  /// Once linked: whether this file or one that it imports may ever bind the name.
  [[nodiscard]] bool mayBeBound(ast::NameId id) const;
  /// The quoted names that code in this file can reach, in the order of look-up.
  [[nodiscard]] std::vector<ast::NameId> reachableNames() const;
  /// The latest first.
  [[nodiscard]] const std::vector<const FileScope *> &importedScopes() const { return imports; }
  static bool isPrivate(std::string_view spelling) { return spelling.starts_with('_'); }

  /// Whether `checked-integers` has been declared.
  bool checksIntegers = false;

  struct Mark {
    size_t names = 0;
    size_t quotedNames = 0;
    size_t changedUses = 0;
    size_t twins = 0;
    bool bindsTravellers = false;
    bool checksIntegers = false;
    std::vector<const FileScope *> imports;
  };
  [[nodiscard]] Mark mark() const {
    return {names.size(),   quotedNames.size(), earlierUses.size(),
            twinned.size(), bindsTravellers,    checksIntegers,
            imports};
  }
  void rollBackImports(const Mark &mark);
  /// Must come before the program drops those names.
  void rollBackNames(const Mark &mark);

private:
  Quoted &entryOf(std::string_view spelling);
  void link(ast::NameId id);

  ast::Program &program;
  /// The span is nowhere while the name is only mentioned.
  TextMap<Quoted> entries;
  std::vector<ast::NameId> names;
  std::vector<ast::NameId> quotedNames;
  std::vector<const FileScope *> imports;
  /// The names that have a checked twin.
  std::vector<ast::NameId> twinned;
  /// What `noteUse` replaced.
  std::vector<std::pair<ast::NameId, Use>> earlierUses;
  /// Here or in any file that this one leads to.
  bool bindsTravellers = false;
  /// How many of `names` are up to date.
  size_t linked = 0;
};

} // namespace stacc::frontend::stacc_syntax
