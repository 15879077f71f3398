#include "lib/builder/program/FieldTable.h"

#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {

FieldTable::FieldTable(const ast::Program &program, Module &module)
    : module(module), types(*module.types) {
  for (const ast::RecordType &record : std::span(program.records).subspan(module.fieldTypes.size()))
    module.fieldTypes.emplace_back(record.fields.size(), types.never);
}

Type FieldTable::consult(ast::RecordId record, size_t field) {
  Type &known = module.fieldTypes[record][field];
  if (consulted.emplace(record, field).second && round > budget::optimisticRounds)
    known = types.join(known, types.any);
  return known;
}

void FieldTable::noteStore(ast::RecordId record, size_t field, Type type) {
  Type &known = module.fieldTypes[record][field];
  type = types.join(known, type);
  if (type == known)
    return;
  if (round > budget::preciseRounds && !known->isNever())
    type = types.widen(type);
  known = type;
  wrong |= consulted.contains({record, field});
  for (const Type held : {type, type->item})
    if (held && held->records.size() > 1)
      families.insert(held->records);
}

Kinds FieldTable::deepKindsOf(Type type) {
  Kinds kinds = 0;
  std::set<Type> seen;
  for (std::vector<Type> pending = {type}; !pending.empty();) {
    const Type next = pending.back();
    pending.pop_back();
    if (!next || !seen.insert(next).second)
      continue;
    kinds |= next->deepKinds;
    if (!(next->deepKinds & kind::heapRecord))
      continue;
    pending.insert(pending.end(), {next->item, next->key, next->value});
    for (const ast::RecordId record : module.recordsOf(next))
      for (size_t field = 0; field < module.fieldTypes[record].size(); ++field)
        pending.push_back(consult(record, field));
  }
  return kinds;
}

Type FieldTable::withFamilies(Type type) {
  for (Type before = nullptr; type != before && !type->records.empty();) {
    before = type;
    for (const std::vector<ast::RecordId> &family : families)
      if (std::ranges::find_first_of(family, before->records) != family.end())
        for (const ast::RecordId record : family)
          type = types.join(type, types.record(record, !module.fieldTypes[record].empty()));
  }
  return type;
}

void FieldTable::startRound() {
  ++round;
  wrong = false;
  consulted.clear();
}

} // namespace stacc::ir
