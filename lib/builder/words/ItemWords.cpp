// Words that read or replace one item of any container. Every check comes before the update that it
// guards, so that a failure leaves the operand whole for whoever else can still see it.
#include "lib/builder/words/Words.h"

#include <algorithm>

namespace stacc::ir {
namespace {

constexpr std::string_view noSuchKey = "no such key for {word}: {0}";

/// Where a key leads in a container. In a dict, and nowhere else, the position may be -1.
struct Slot {
  ValueId container;
  ValueId key;
  ValueId position;
  /// Of a record: those that it may be.
  std::vector<Field> fields = {};
};

ValueId isFound(Builder &b, ValueId position) {
  return b.compare(Comparison::GreaterOrEqual, position, b.integer(0));
}

Type itemTypeOfSequence(Builder &b, Type type, ValueId position) {
  const auto index = b.knownInteger(position);
  if (!index || !type->isTuple())
    return b.types.itemOf(type);
  const Type others = b.types.itemOf(b.types.narrow(type, kind::allBut(kind::list)));
  return static_cast<uint64_t>(*index) < type->fields.size()
             ? b.types.join(type->fields[*index], others)
             : others;
}

Type itemTypeOf(Builder &b, const Slot &slot) {
  const Type container = b.typeOf(slot.container);
  const Type item =
      b.types.join(itemTypeOfSequence(b, container, slot.position), typeOfFields(b, slot.fields));
  return container->value ? b.types.join(item, container->value) : item;
}

ValueId positionIn(Builder &b, ValueId sequence, ValueId key) {
  key = expect(b, key, 'i');
  const ValueId length = lengthOf(b, sequence);
  return expectPosition(b, key, length, length);
}

Slot slotOfRecord(Builder &b, ValueId record, ValueId key) {
  Slot slot{record, key, locateField(b, record, key), fieldsNamed(b, record, key)};
  b.require(isFound(b, slot.position), "no such key for {word}: {t1} has no field {0}", key,
            record);
  std::vector<ast::RecordId> holders;
  for (const Field field : slot.fields)
    if (holders.empty() || holders.back() != field.record)
      holders.push_back(field.record);
  slot.container = b.narrowToRecords(record, holders);
  if (b.isReachable() && std::ranges::all_of(slot.fields, [&](Field field) {
        return field.index == slot.fields[0].index;
      }))
    slot.position = b.integer(static_cast<int64_t>(slot.fields[0].index));
  return slot;
}

/// For a container of several kinds, the runtime does the rest.
Slot slotOfAny(Builder &b, ValueId container, ValueId key) {
  const auto when = [&](Kinds kinds, ValueAction check) {
    b.branch(b.hasKind(container, kinds), [&] { check(b.narrow(container, kinds)); }, [] {});
  };
  when(kind::sequence, [&](ValueId sequence) { positionIn(b, sequence, key); });
  when(kind::dict, [&](ValueId) { expectKey(b, key); });
  when(kind::record, [&](ValueId record) { slotOfRecord(b, record, key); });
  const bool isItsOwnPosition = !b.typeOf(container)->mayBe(kind::keyed);
  return {container, key,
          isItsOwnPosition ? b.narrow(key, kind::integer) : b.locate(container, key),
          fieldsNamed(b, container, key)};
}

/// Leaves out the kinds of container in which that key is sure to fail.
ValueId narrowForKey(Builder &b, ValueId container, ValueId key) {
  if (!b.typeOf(key)->mayBe(kind::integer)) {
    b.require(b.hasKind(container, kind::keyed), [&] { expect(b, key, 'i'); });
    container = b.narrow(container, kind::keyed);
  }
  if (!b.typeOf(key)->mayBe(kind::ident)) {
    b.require(b.hasKind(container, kind::allBut(kind::record)),
              [&] { slotOfRecord(b, b.narrow(container, kind::record), key); });
    container = b.narrow(container, kind::allBut(kind::record));
  }
  return container;
}

Slot slotOf(Builder &b, ValueId container, ValueId key) {
  const Type type = b.typeOf(container);
  if (!type->tag())
    return slotOfAny(b, container, key);
  if (type->is(kind::record))
    return slotOfRecord(b, container, key);
  if (type->is(kind::dict)) {
    key = expectKey(b, key);
    return {container, key, b.locate(container, key)};
  }
  const ValueId position = positionIn(b, container, key);
  return {b.resolve(container), position, position};
}

/// The item, which is unbound where a dict lacks the key.
ValueId peek(Builder &b, const Slot &slot) {
  if (!b.isReachable())
    return Builder::nothing;
  const Type container = b.typeOf(slot.container);
  if (container->is(kind::string))
    return b.emit(Op::StringAt, b.types.itemOf(container), {slot.container, slot.position});
  const Type item = itemTypeOf(b, slot);
  return b.itemAt(slot.container, slot.position,
                  container->mayBe(kind::dict) ? b.types.join(item, b.types.unbound) : item);
}

ValueId read(Builder &b, const Slot &slot) {
  const ValueId item = peek(b, slot);
  if (b.typeOf(slot.container)->mayBe(kind::dict))
    b.require(isFound(b, slot.position), noSuchKey, slot.key);
  return b.narrow(item, kind::any);
}

ValueId readOr(Builder &b, const Slot &slot, ValueId fallback) {
  const ValueId item = peek(b, slot);
  return b.choose(
      isFound(b, slot.position), [&] { return b.narrow(item, kind::any); },
      [&] { return fallback; });
}

Type dictAlsoHolding(Builder &b, Type dict, ValueId key, ValueId item) {
  return b.types.dictOf(b.types.join(dict->key, b.types.narrow(b.typeOf(key), kind::key)),
                        b.types.join(dict->value, b.typeOf(item)));
}

ValueId write(Builder &b, const Slot &slot, ValueId item) {
  const Type container = b.typeOf(slot.container);
  b.branch(b.hasKind(slot.container, kind::bytes), [&] { expectByte(b, item); }, [] {});
  b.branch(
      b.hasKind(slot.container, kind::string), [&] { expectCharacter(b, expect(b, item, 's')); },
      [] {});
  if (!b.isReachable())
    return Builder::nothing;
  item = b.resolve(item);
  if (container->is(kind::string))
    return b.callPrimitive(ast::Primitive::StringSet, {slot.container, slot.position, item},
                           b.types.string);

  const Type replaced = itemTypeOf(b, slot);
  for (const Field field : slot.fields)
    b.fields.noteStore(field.record, field.index, b.typeOf(item));
  Type type = b.types.resized(b.types.narrow(container, kind::allBut(kind::list | kind::dict)));
  if (container->mayBe(kind::list))
    type = b.types.join(type,
                        b.types.withItem(container, b.knownInteger(slot.position), b.typeOf(item)));
  std::vector<ValueId> operands = {slot.container, slot.position, item};
  if (container->mayBe(kind::dict)) {
    type = b.types.join(type, dictAlsoHolding(b, container, slot.key, item));
    if (b.knownTruth(isFound(b, slot.position)) != true)
      operands.push_back(slot.key);
  }
  return b.setItem(std::move(operands), type, replaced);
}

/// Runs `access` on the container. An item that may be counted is reached by one instruction
/// whatever the container's kind, so that it can be moved out for an update. Any other is reached
/// by inline code for each kind.
ValueId forEachKind(Builder &b, ValueId container, ValueId key, Mapping access) {
  container = narrowForKey(b, container, key);
  if (!b.isReachable())
    return Builder::nothing;
  const Type type = b.typeOf(container);
  if (type->tag() || type->mayBe(kind::keyed) || (type->item && type->item->isCounted()))
    return access(container);
  return chooseBySequence(b, container, access, access, access);
}

ValueId apply(Builder &b, ValueId code, ValueId item) {
  return b.runForOneValue([&] {
    b.push(item);
    b.invoke(code);
  });
}

/// For `has` and `at-or`, in which a record may lack the key too.
ValueId search(Builder &b, ValueId container, ValueId key, Mapping inRecord,
               llvm::function_ref<ValueId(const Slot &)> inDict) {
  return b.chooseByKind(
      container, kind::record,
      [&](ValueId record) { return inRecord(isFound(b, locateField(b, record, key))); },
      [&](ValueId dict) { return inDict(slotOf(b, dict, key)); });
}

} // namespace

ValueId expectKey(Builder &b, ValueId key) {
  if (b.fields.deepKindsOf(b.typeOf(b.resolve(key))) & ~kind::key)
    b.callPrimitive(ast::Primitive::CheckKey, {key});
  return b.narrow(key, kind::key);
}

ValueId expectByte(Builder &b, ValueId item) {
  item = expect(b, item, 'i');
  b.require(b.compare(Comparison::Below, item, b.integer(UINT8_MAX + 1)),
            "{0} is out of range for {word}: a byte is from 0 to 255", item);
  return item;
}

ValueId expectPosition(Builder &b, ValueId position, ValueId length, ValueId end) {
  b.require(b.compare(Comparison::Below, position, end),
            "position {0} is out of range for {word}: the length is {1}", position, length);
  return position;
}

ValueId itemAt(Builder &b, ValueId sequence, ValueId position, bool readsEveryItem) {
  const auto inArray = [&](ValueId array) {
    return b.itemAt(array, position, itemTypeOfSequence(b, b.typeOf(array), position),
                    readsEveryItem);
  };
  const auto inString = [&](ValueId text) {
    return b.emit(Op::StringAt, b.types.itemOf(b.typeOf(text)), {text, position}, readsEveryItem);
  };
  return chooseBySequence(b, sequence, inArray, inString, inArray);
}

ValueId readAt(Builder &b, ValueId sequence, ValueId position) {
  return forEachKind(b, b.resolve(sequence), position,
                     [&](ValueId narrowed) { return peek(b, {narrowed, position, position}); });
}

void lowerAt(Builder &b, Operands x) {
  b.push(forEachKind(b, x[0], x[1],
                     [&](ValueId container) { return read(b, slotOf(b, container, x[1])); }));
}

void lowerSet(Builder &b, Operands x) {
  b.push(forEachKind(b, x[0], x[1], [&](ValueId container) {
    const Type type = b.typeOf(container);
    if (type->is(kind::string))
      expectCharacter(b, expect(b, x[2], 's'));
    if (!type->is(kind::dict) || b.typeOf(x[1])->is(kind::ident) ||
        b.located(container, x[1], true))
      return write(b, slotOf(b, container, x[1]), x[2]);
    // With no search to share, the runtime finds the key or its place in one.
    const ValueId key = expectKey(b, x[1]);
    return b.callPrimitive(ast::Primitive::DictSet, {container, key, x[2]},
                           dictAlsoHolding(b, type, key, x[2]));
  }));
}

void lowerUpdate(Builder &b, Operands x) {
  const Slot slot = slotOf(b, narrowForKey(b, x[0], x[1]), x[1]);
  b.push(write(b, slot, apply(b, x[2], read(b, slot))));
}

void lowerUpdateOr(Builder &b, Operands x) {
  const Slot slot = slotOf(b, narrowForKey(b, x[0], x[1]), x[1]);
  const bool mayLackKey = b.typeOf(slot.container)->mayBe(kind::dict);
  b.push(write(b, slot, apply(b, x[3], mayLackKey ? readOr(b, slot, x[2]) : read(b, slot))));
}

void lowerHas(Builder &b, Operands x) {
  b.push(search(b, x[0], x[1], std::identity(), [&](const Slot &slot) {
    // Any later read is this one, which comes before the branches that the flag decides.
    peek(b, slot);
    return isFound(b, slot.position);
  }));
}

void lowerAtOr(Builder &b, Operands x) {
  const auto inRecord = [&](ValueId hasField) {
    return b.choose(
        hasField, [&] { return read(b, slotOfRecord(b, b.resolve(x[0]), x[1])); },
        [&] { return x[2]; });
  };
  b.push(search(b, x[0], x[1], inRecord, [&](const Slot &slot) { return readOr(b, slot, x[2]); }));
}

} // namespace stacc::ir
