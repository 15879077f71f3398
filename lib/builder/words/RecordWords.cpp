// Records: finding their fields, taking them apart, and naming their types.
#include "lib/builder/words/Words.h"
#include "lib/ir/Budgets.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Primitive;

size_t sizeOf(const Builder &b, ast::RecordId record) {
  return b.program.records[record].fields.size();
}

/// The integer that `numberOf` gives for the record's declaration, if a few tests can find it.
std::optional<ValueId> tabulate(Builder &b, ValueId value, int64_t usual,
                                llvm::function_ref<int64_t(ast::RecordId)> numberOf) {
  std::vector<ast::RecordId> records = b.recordsOf(value);
  if (!records.empty() &&
      std::ranges::none_of(records, [&](auto id) { return numberOf(id) == usual; }))
    usual = numberOf(records.back());
  std::erase_if(records, [&](ast::RecordId record) { return numberOf(record) == usual; });
  if (records.size() > budget::testedRecords)
    return std::nullopt;
  ValueId number = b.integer(usual);
  for (const ast::RecordId record : records)
    number = b.select(b.isRecord(value, record), b.integer(numberOf(record)), number);
  return number;
}

ValueId nameOfRecord(Builder &b, ValueId value, std::span<const ast::RecordId> records) {
  if (records.size() > budget::testedRecords)
    return b.callPrimitive(Primitive::RecordName, {value}, b.types.string);
  const auto first = [&] {
    return b.text(b.program.names[b.program.records[records[0]].name].spelling);
  };
  return records.size() == 1 ? first() : b.choose(b.isRecord(value, records[0]), first, [&] {
    return nameOfRecord(b, value, records.subspan(1));
  });
}

ValueId nameOfTag(Builder &b, ValueId value) {
  ValueId name = Builder::nothing;
  for (const rt::Tag tag : ast::tagsOf(b.typeOf(value)->kinds)) {
    const ValueId spelled = b.text(ast::tagName(tag));
    name = name == Builder::nothing ? spelled
                                    : b.select(b.hasKind(value, ast::kindsOf(tag)), spelled, name);
  }
  return name;
}

} // namespace

std::vector<Field> allFields(const Builder &b, ValueId record) {
  std::vector<Field> fields;
  for (const ast::RecordId id : b.recordsOf(record))
    for (size_t index = 0; index < sizeOf(b, id); ++index)
      fields.push_back({id, index});
  return fields;
}

std::vector<Field> fieldsNamed(const Builder &b, ValueId record, ValueId key) {
  const Type keys = b.typeOf(b.resolve(key));
  const auto symbolOf = [&](ast::NameId name) { return b.program.names[name].symbol; };
  std::vector<Field> fields = allFields(b, record);
  std::erase_if(fields, [&](Field field) {
    const ast::NameId symbol = symbolOf(b.program.records[field.record].fields[field.index]);
    return !keys->mayBe(kind::ident) ||
           (!keys->idents.empty() && std::ranges::count(keys->idents, symbol, symbolOf) == 0);
  });
  return fields;
}

Type typeOfFields(Builder &b, std::span<const Field> fields) {
  Type type = b.types.never;
  for (const Field field : fields)
    type = b.types.join(type, b.fields.consult(field.record, field.index));
  return type;
}

ValueId locateField(Builder &b, ValueId record, ValueId key) {
  const std::vector<Field> fields = fieldsNamed(b, record, key);
  const auto indexIn = [&](ast::RecordId id) -> int64_t {
    const auto found = std::ranges::lower_bound(fields, id, {}, &Field::record);
    return found != fields.end() && found->record == id ? static_cast<int64_t>(found->index) : -1;
  };
  const Type keys = b.typeOf(b.resolve(key));
  if (fields.empty() || (keys->is(kind::ident) && keys->idents.size() == 1))
    if (const auto position = tabulate(b, record, -1, indexIn))
      return *position;
  return b.locate(record, key);
}

ValueId lengthOfRecord(Builder &b, ValueId record) {
  const auto length = tabulate(b, record, 0, [&](ast::RecordId id) { return sizeOf(b, id); });
  return length ? *length : b.callPrimitive(Primitive::RecordLength, {record}, b.types.integer);
}

void pushFields(Builder &b, ValueId value, ast::RecordId record) {
  value = b.narrowToRecords(value, {&record, 1});
  for (size_t i = 0; i < sizeOf(b, record) && b.isReachable(); ++i)
    b.push(b.itemAt(value, b.integer(static_cast<int64_t>(i)), b.fields.consult(record, i)));
}

void unpack(Builder &b, size_t count) {
  const ValueId value = b.pop();
  const std::string wanted = fmt::format("the pattern expects a list or a record of {} {}, found ",
                                         count, count == 1 ? "item" : "items");
  const auto requireLength = [&](ValueId length) {
    b.require(b.compare(Comparison::Equal, length, b.integer(static_cast<int64_t>(count))),
              wanted + "{t0}", value);
  };
  const auto fromList = [&] {
    requireLength(b.length(b.narrow(value, kind::list)));
    for (size_t i = 0; i < count && b.isReachable(); ++i)
      b.push(itemAt(b, value, b.integer(static_cast<int64_t>(i))));
  };
  const auto fromRecord = [&] {
    requireLength(lengthOfRecord(b, b.narrow(value, kind::record)));
    std::vector<ast::RecordId> records = b.recordsOf(value);
    std::erase_if(records, [&](ast::RecordId record) { return sizeOf(b, record) != count; });
    const ValueId record = b.narrowToRecords(value, records);
    for (size_t i = 0; i < count && b.isReachable(); ++i) {
      Type type = b.types.never;
      for (const ast::RecordId id : records)
        type = b.types.join(type, b.fields.consult(id, i));
      b.push(b.itemAt(record, b.integer(static_cast<int64_t>(i)), type));
    }
  };
  b.require(b.hasKind(value, kind::list | kind::record), wanted + "{t0}", value);
  b.branch(b.hasKind(value, kind::list), fromList, fromRecord);
}

void lowerTypeName(Builder &b, Operands x) {
  const ValueId name = b.chooseByKind(
      x[0], kind::record,
      [&](ValueId record) { return nameOfRecord(b, record, b.recordsOf(record)); },
      [&](ValueId other) { return nameOfTag(b, other); });
  b.learnTypeName(name, x[0]);
  b.push(name);
}

} // namespace stacc::ir
