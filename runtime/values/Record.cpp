#include "runtime/values/Record.h"

#include "runtime/host/Image.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// Changes no count.
void storeField(Value record, int64_t index, Value field) {
  fieldTags(record)[index] = static_cast<uint8_t>(field.tag);
  fieldPayloads(record)[index] = field.bits;
}

std::span<const uint64_t> fieldIdents(Value record) {
  return recordIdents(recordTypeOf(record)).subspan(1);
}

} // namespace

Value recordOf(uint32_t type, std::span<const Value> fields) {
  if (fields.empty())
    return makeValue(Tag::Record, emptyRecordBits(type));
  const Value record = makeValue(Tag::Record, stacc_record_new(type, std::ssize(fields)));
  for (int64_t i = 0; const Value field : fields)
    storeField(record, i++, field);
  return record;
}

int64_t stacc_record_new(int64_t type, int64_t size) {
  auto *record = static_cast<Record *>(allocate(recordBlockSize(size)));
  *record = {{countStep}, static_cast<uint16_t>(type), static_cast<uint8_t>(size), {}};
  return reinterpret_cast<int64_t>(record);
}

Value stacc_record_unshare(Value record) {
  if (isEmptyRecord(record) || isUnique(asObject(record)))
    return record;
  const int64_t size = fieldCount(record);
  const Value copy = makeValue(Tag::Record, stacc_record_new(recordTypeOf(record), size));
  for (int64_t i = 0; i < size; ++i)
    storeField(copy, i, retain(fieldAt(record, i)));
  heap.itemsCopied += size;
  asObject(record)->count -= countStep;
  return copy;
}

int64_t stacc_record_length(Value record) { return fieldCount(record); }

int64_t stacc_record_find(Value record, Value key) {
  if (tagOf(key) != Tag::Ident)
    return -1;
  const std::span<const uint64_t> idents = fieldIdents(record);
  const auto found = std::ranges::find(idents, symbolOfIdent(key.bits), symbolOfIdent);
  return found == idents.end() ? -1 : found - idents.begin();
}

Value stacc_record_set(Value record, int64_t index, Value field) {
  record = stacc_record_unshare(record);
  const Value old = fieldAt(record, index);
  storeField(record, index, field);
  release(old);
  return record;
}

List *stacc_record_keys(Value record) {
  List *keys = newList(fieldCount(record), Tag::Ident);
  for (const uint64_t bits : fieldIdents(record))
    keys->items[keys->length++] = bits;
  return keys;
}

List *stacc_record_values(Value record) {
  Value fields[maxRecordFields];
  size_t size = 0;
  forEachChild(record, [&](Value field) { fields[size++] = retain(field); });
  return listOf({fields, size});
}

Value stacc_record_ident(Value record) {
  return makeValue(Tag::Ident, recordIdents(recordTypeOf(record)).front());
}

Str stacc_record_name(Value record) { return makeString(typeName(record)); }

} // namespace stacc::rt
