#include "lib/sema/Records.h"

namespace stacc::sema {

using namespace ast;

namespace {

template <typename Key>
TypeSet withOthers(const std::unordered_map<Key, TypeSet> &sets, Key key) {
  const auto found = sets.find(key);
  return TypeSet::record(TypeSet::otherRecords) | (found == sets.end() ? TypeSet() : found->second);
}

} // namespace

Records::Records(const Program &program) : program(program) {
  for (RecordId type = 0; type < program.records.size(); ++type) {
    const RecordType &record = program.records[type];
    byName[symbolOf(record.name)].push_back(type);
    bySize[record.fields.size()] |= TypeSet::record(type);
    for (const NameId field : record.fields)
      byField[symbolOf(field)] |= TypeSet::record(type);
  }
}

std::span<const RecordId> Records::named(NameId name) const {
  const auto found = byName.find(symbolOf(name));
  return found == byName.end() ? std::span<const RecordId>() : found->second;
}

TypeSet Records::withField(NameId field) const { return withOthers(byField, symbolOf(field)); }

TypeSet Records::withSize(size_t size) const { return withOthers(bySize, size); }

std::optional<size_t> Records::positionOf(RecordId type, NameId field) const {
  const std::vector<NameId> &fields = program.records[type].fields;
  for (size_t position = 0; position < fields.size(); ++position)
    if (symbolOf(fields[position]) == symbolOf(field))
      return position;
  return std::nullopt;
}

std::optional<RecordId> Records::onlyTypeIn(TypeSet set) const {
  for (RecordId type = 0; type < std::min<size_t>(program.records.size(), TypeSet::otherRecords);
       ++type)
    if (set == TypeSet::record(type))
      return type;
  return std::nullopt;
}

} // namespace stacc::sema
