// A program's record types, looked up as the checker needs them.
#pragma once

#include "lib/sema/Types.h"

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace stacc::sema {

class Records {
public:
  explicit Records(const ast::Program &program);

  /// The types whose name is spelled as that one is.
  [[nodiscard]] std::span<const ast::RecordId> named(ast::NameId name) const;
  /// These two include the types that the checker cannot tell apart.
  [[nodiscard]] TypeSet withField(ast::NameId field) const;
  [[nodiscard]] TypeSet withSize(size_t size) const;
  [[nodiscard]] std::optional<size_t> positionOf(ast::RecordId type, ast::NameId field) const;
  /// The one type in the set, if it has nothing else.
  [[nodiscard]] std::optional<ast::RecordId> onlyTypeIn(TypeSet set) const;

private:
  [[nodiscard]] ast::NameId symbolOf(ast::NameId name) const { return program.names[name].symbol; }

  const ast::Program &program;
  std::unordered_map<ast::NameId, std::vector<ast::RecordId>> byName;
  std::unordered_map<ast::NameId, TypeSet> byField;
  std::unordered_map<size_t, TypeSet> bySize;
};

} // namespace stacc::sema
