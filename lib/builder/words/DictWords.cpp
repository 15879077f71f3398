// Words for a dict as a whole. Those that only read take a record too.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

using ast::Primitive;

Type keysOf(Builder &b, ValueId keyed) {
  Type type = b.typeOf(keyed)->key ? b.typeOf(keyed)->key : b.types.never;
  for (const Field field : allFields(b, keyed))
    type = b.types.join(type, b.types.ident(b.program.records[field.record].fields[field.index]));
  return type;
}

Type valuesOf(Builder &b, ValueId keyed) {
  const Type type = typeOfFields(b, allFields(b, keyed));
  return b.typeOf(keyed)->value ? b.types.join(type, b.typeOf(keyed)->value) : type;
}

ValueId column(Builder &b, ValueId keyed, Type (*itemsOf)(Builder &, ValueId), Primitive ofDict,
               Primitive ofRecord) {
  return b.chooseByKind(
      keyed, kind::dict,
      [&](ValueId dict) {
        const ValueId list = b.callPrimitive(ofDict, {dict}, b.types.listOf(itemsOf(b, dict)));
        b.learnLength(list, b.length(dict));
        return list;
      },
      [&](ValueId record) {
        return b.callPrimitive(ofRecord, {record}, b.types.listOf(itemsOf(b, record)));
      });
}

} // namespace

void lowerNewDict(Builder &b, Operands) {
  b.push(b.callPrimitive(Primitive::NewDict, {}, b.types.dictOf(b.types.never, b.types.never)));
}

void lowerRemove(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::DictRemove, {x[0], expectKey(b, x[1])}, b.typeOf(x[0])));
}

void lowerKeys(Builder &b, Operands x) {
  b.push(column(b, x[0], keysOf, Primitive::DictKeys, Primitive::RecordKeys));
}

void lowerValues(Builder &b, Operands x) {
  b.push(column(b, x[0], valuesOf, Primitive::DictValues, Primitive::RecordValues));
}

void lowerEntries(Builder &b, Operands x) {
  const Type pair = b.types.listWith({keysOf(b, x[0]), valuesOf(b, x[0])});
  const ValueId list = b.callPrimitive(Primitive::Entries, {x[0]}, b.types.listOf(pair));
  b.learnLength(list, lengthOf(b, x[0]));
  b.push(list);
}

void lowerToDict(Builder &b, Operands x) {
  const Type list = b.typeOf(x[0]);
  std::vector<Type> items = list->isTuple() ? list->fields : std::vector{list->item, list->item};
  if (const auto known = b.knownItems(x[0]))
    items = b.typesOf(*known);
  std::array sides = {b.types.never, b.types.never};
  for (size_t i = 0; i < items.size(); ++i)
    sides[i % 2] = b.types.join(sides[i % 2], items[i]);
  b.push(b.callPrimitive(Primitive::ToDict, {x[0]},
                         b.types.dictOf(b.types.narrow(sides[0], kind::key), sides[1])));
}

} // namespace stacc::ir
