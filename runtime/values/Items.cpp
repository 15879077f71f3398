#include "runtime/values/Items.h"

#include "runtime/values/Bytes.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Record.h"
#include "runtime/values/Sequence.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

bool hasPosition(Value container, int64_t position) {
  const bool isKeyed = tagOf(container) == Tag::Dict || tagOf(container) == Tag::Record;
  return position >= 0 && (isKeyed || position < sequenceLength(container));
}

Dict *setEntry(Dict *dict, int64_t position, Value value) {
  dict = stacc_dict_unshare(dict);
  DictEntry &entry = dict->firstEntry()[position];
  const Value old = entry.value();
  entry.valueBits = value.bits;
  entry.signature = entrySignature(entry.hash(), tagOf(entry.key()), tagOf(value));
  release(old);
  return dict;
}

} // namespace

int64_t stacc_locate(Value container, Value key) {
  if (tagOf(container) == Tag::Dict)
    return stacc_dict_position(asDict(container), key);
  if (tagOf(container) == Tag::Record)
    return stacc_record_find(container, key);
  return tagOf(key) == Tag::Integer && hasPosition(container, asInteger(key)) ? asInteger(key) : -1;
}

Value stacc_item_at(Value container, int64_t position) {
  if (!hasPosition(container, position))
    return {};
  switch (tagOf(container)) {
  case Tag::List:
    return asList(container)->at(position);
  case Tag::Dict:
    return asDict(container)->firstEntry()[position].value();
  case Tag::Record:
    return fieldAt(container, position);
  case Tag::Bytes:
    return integerValue(asBytes(container)->items[position]);
  default:
    return toValue(stacc_string_at(asString(container), position));
  }
}

Value stacc_set_item(Value container, Value item, Value key, int64_t position) {
  switch (tagOf(container)) {
  case Tag::List:
    return toValue(stacc_list_set(asList(container), position, item));
  case Tag::Dict:
    return toValue(position < 0 ? stacc_dict_set(asDict(container), key, item)
                                : setEntry(asDict(container), position, item));
  case Tag::Record:
    return stacc_record_set(container, position, item);
  case Tag::Bytes:
    return toValue(stacc_bytes_set(asBytes(container), position, asInteger(item)));
  default:
    return toValue(stacc_string_set(asString(container), position, asString(item)));
  }
}

Value stacc_unshare(Value container) {
  switch (tagOf(container)) {
  case Tag::List:
    return toValue(stacc_list_unshare(asList(container)));
  case Tag::Dict:
    return toValue(stacc_dict_unshare(asDict(container)));
  case Tag::Record:
    return stacc_record_unshare(container);
  case Tag::Bytes:
    return toValue(stacc_bytes_unshare(asBytes(container)));
  default:
    // No character is counted, so none ever leaves a gap.
    return container;
  }
}

Value stacc_vacate(Value container, int64_t position) {
  const Value item = stacc_item_at(container, position);
  if (!isCounted(item))
    return item;
  if (tagOf(container) == Tag::List)
    asList(container)->items[position] = vacancy;
  else if (tagOf(container) == Tag::Dict)
    asDict(container)->firstEntry()[position].valueBits = vacancy;
  else
    fieldPayloads(container)[position] = vacancy;
  return item;
}

void stacc_free_husk(Value cell) {
  if (tagOf(cell) == Tag::Record)
    return deallocate(asObject(cell), recordBlockSize(fieldCount(cell)));
  asList(cell)->length = 0;
  release(cell);
}

} // namespace stacc::rt
