// What the whole program stores in each field of each declared record.
//
// As with names, a field's type starts empty and only widens, and when it widens after code was
// built on it, the program is built again. A type names a record without describing its fields, so
// recursive data needs no limit on depth.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

class FieldTable {
public:
  FieldTable(const ast::Program &program, Module &module);

  /// The field's type, which code may rely on.
  Type consult(ast::RecordId record, size_t field);
  void noteStore(ast::RecordId record, size_t field, Type type);
  /// As TypeInfo::deepKinds, and with all that its records hold.
  Kinds deepKindsOf(Type type);
  /// The type with every record that some field holds in place of one of its own: the other
  /// variants of a tree's node, say.
  Type withFamilies(Type type);

  void startRound();
  [[nodiscard]] bool wereFactsWrong() const { return wrong; }

private:
  Module &module;
  TypeTable &types;
  std::set<std::pair<ast::RecordId, size_t>> consulted;
  /// The sets of records that fields hold, directly or as the items of a list.
  std::set<std::vector<ast::RecordId>> families;
  unsigned round = 0;
  bool wrong = false;
};

} // namespace stacc::ir
