// Lists, strings and dicts. Every check comes before the update that it guards, so that a failure
// leaves the operand whole for whoever else can still see it.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

using ast::Lowering;
using ast::Primitive;

ValueId knownToBeCount(Builder &b, ValueId count) {
  b.require(b.compare(Comparison::GreaterOrEqual, count, b.integer(0)),
            "{0} is out of range: {word} takes a count from 0 up", count);
  return count;
}

void requirePosition(Builder &b, ValueId position, ValueId length, ValueId end) {
  b.require(b.compare(Comparison::Below, position, end),
            "position {0} is out of range for {word}: the length is {1}", position, length);
}

ValueId positionIn(Builder &b, ValueId sequence, ValueId position) {
  position = expect(b, position, 'i');
  const ValueId length = lengthOf(b, sequence);
  requirePosition(b, position, length, length);
  return position;
}

ValueId lengthOfFilled(Builder &b, ValueId sequence) {
  const ValueId length = lengthOf(b, sequence);
  b.require(b.compare(Comparison::Below, b.integer(0), length),
            "{word} needs an item, but {t0} is empty", sequence);
  return length;
}

ValueId asKey(Builder &b, ValueId key) {
  if (b.typeOf(key)->deepKinds & ~kind::key)
    b.callPrimitive(Primitive::CheckKey, {key});
  return b.narrow(key, kind::key);
}

ValueId lookUp(Builder &b, ValueId dict, ValueId key) {
  key = asKey(b, key);
  return b.emit(Op::DictFind, b.types.join(b.typeOf(dict)->value, b.types.unbound), {dict, key});
}

Type listAlsoHolding(Builder &b, ValueId list, Type item) {
  return b.types.listOf(b.types.join(b.typeOf(list)->item, item));
}

/// Adds `item` to a list by `onList`, or to a string by a primitive. `position` may be empty.
ValueId grow(Builder &b, ValueId sequence, Values position, ValueId item,
             std::optional<Primitive> onList, Primitive onString) {
  const auto arguments = [&](ValueId target, ValueId added) {
    if (position.empty())
      return std::vector{target, added};
    const ValueId length = b.length(target);
    requirePosition(b, position[0], length, b.integerOp(Op::Add, length, b.integer(1)));
    return std::vector{target, position[0], added};
  };
  return b.chooseByKind(
      sequence, kind::list,
      [&](ValueId list) {
        const Type type = listAlsoHolding(b, list, b.typeOf(item));
        return onList ? b.callPrimitive(*onList, arguments(list, item), type)
                      : b.emit(Op::ListAppend, type, arguments(list, item));
      },
      [&](ValueId text) {
        return b.callPrimitive(onString, arguments(text, expect(b, item, 's')), b.types.string);
      });
}

ValueId slice(Builder &b, ValueId sequence, ValueId count, Primitive onList, Primitive onString) {
  knownToBeCount(b, count);
  const auto by = [&](Primitive primitive) {
    return [&, primitive](ValueId target) {
      const ValueId length = b.length(target);
      const ValueId clamped = b.select(b.compare(Comparison::Less, count, length), count, length);
      return b.callPrimitive(primitive, {target, clamped}, b.types.resized(b.typeOf(target)));
    };
  };
  return b.chooseByKind(sequence, kind::list, by(onList), by(onString));
}

ValueId at(Builder &b, ValueId container, ValueId where) {
  return b.chooseByKind(
      container, kind::dict,
      [&](ValueId dict) {
        const ValueId found = lookUp(b, dict, where);
        b.require(b.hasKind(found, kind::any), "no such key for {word}: {0}", where);
        return b.narrow(found, kind::any);
      },
      [&](ValueId sequence) { return itemAt(b, sequence, positionIn(b, sequence, where)); });
}

ValueId set(Builder &b, ValueId container, ValueId where, ValueId item) {
  const auto inDict = [&](ValueId dict) {
    const ValueId key = asKey(b, where);
    const Type keys = b.types.join(b.typeOf(dict)->key, b.typeOf(key));
    const Type values = b.types.join(b.typeOf(dict)->value, b.typeOf(item));
    return b.callPrimitive(Primitive::DictSet, {dict, key, item}, b.types.dictOf(keys, values));
  };
  const auto inList = [&](ValueId list) {
    return b.listSet(list, positionIn(b, list, where), item);
  };
  const auto inString = [&](ValueId text) {
    const ValueId character = expectCharacter(b, expect(b, item, 's'));
    return b.callPrimitive(Primitive::StringSet, {text, positionIn(b, text, where), character},
                           b.types.string);
  };
  return b.chooseByKind(container, kind::list, inList, [&](ValueId other) {
    return b.chooseByKind(other, kind::dict, inDict, inString);
  });
}

ValueId skipItems(Builder &b, ValueId sequence, ValueId count) {
  return slice(b, sequence, count, Primitive::ListSkip, Primitive::StringSkip);
}

ValueId sizedList(Builder &b, Primitive primitive, std::vector<ValueId> arguments, Type item,
                  ValueId count) {
  const ValueId list = b.callPrimitive(primitive, std::move(arguments), b.types.listOf(item));
  b.learnLength(list, count);
  return list;
}

ValueId listOfRange(Builder &b, IntegerRange range) {
  return sizedList(b, Primitive::ListRange, {range.from, range.count}, b.types.integer,
                   range.count);
}

} // namespace

ValueId expectCharacter(Builder &b, ValueId text) {
  if (b.typeOf(text) == b.types.character)
    return text;
  constexpr int64_t lengthBits = rt::shortStringBit | rt::shortCapacity << rt::shortLengthShift;
  constexpr int64_t oneCharacter = rt::shortStringBit | 1 << rt::shortLengthShift;
  const ValueId header = b.integerOp(Op::BitAnd, b.bitsOf(text), b.integer(lengthBits));
  b.require(b.compare(Comparison::Equal, header, b.integer(oneCharacter)),
            "{word} expects one character, found {t0}", text);
  return b.narrow(text, kind::character);
}

ValueId lengthOf(Builder &b, ValueId container) {
  const auto ofSequence = [&](ValueId sequence) { return b.length(sequence); };
  return b.chooseByKind(container, kind::list, ofSequence, [&](ValueId other) {
    return b.chooseByKind(other, kind::string, ofSequence, [&](ValueId dict) {
      return b.callPrimitive(Primitive::DictLength, {dict}, b.types.integer);
    });
  });
}

ValueId itemAt(Builder &b, ValueId sequence, ValueId position, bool readsEveryItem) {
  return b.chooseByKind(
      sequence, kind::list, [&](ValueId list) { return b.listAt(list, position, readsEveryItem); },
      [&](ValueId text) {
        return b.emit(Op::StringAt, b.types.itemOf(b.typeOf(text)), {text, position});
      });
}

ValueId firstItem(Builder &b, ValueId sequence) {
  lengthOfFilled(b, sequence);
  return itemAt(b, sequence, b.integer(0));
}

ValueId joinSequences(Builder &b, ValueId x, ValueId y) {
  const auto strings = [&] {
    const ValueId left = b.narrow(x, kind::string);
    return b.callPrimitive(Primitive::StringConcat, {left, b.narrow(y, kind::string)},
                           b.types.string);
  };
  const auto lists = [&] {
    b.require(areBoth(b, x, y, kind::list),
              "{word} expects two numbers, two strings or two lists, found {t0} and {t1}", x, y);
    const ValueId left = b.narrow(x, kind::list);
    const ValueId right = b.narrow(y, kind::list);
    if (!b.isReachable())
      return Builder::nothing;
    return b.callPrimitive(Primitive::ListConcat, {left, right},
                           listAlsoHolding(b, left, b.typeOf(right)->item));
  };
  return b.choose(areBoth(b, x, y, kind::string), strings, lists);
}

IntegerRange rangeOf(Builder &b, Lowering word, Values operands) {
  IntegerRange range{b.integer(1), Builder::nothing};
  if (word == Lowering::Iota) {
    range.count = knownToBeCount(b, operands[0]);
  } else {
    range.from = operands[0];
    range.count = countBetween(b, operands[0], operands[1]);
  }
  // A list that is never built is held to the same limit as one that is.
  b.require(b.compare(Comparison::Below, range.count, b.integer(rt::maxLength + 1)), [&] {
    b.callPrimitive(Primitive::FailFatally,
                    {b.text("out of memory: {word} would make a list of more than 2^32 items")});
  });
  return range;
}

ValueId countBetween(Builder &b, ValueId from, ValueId to) {
  const ValueId distance = b.integerOp(Op::Subtract, to, from);
  return b.select(b.compare(Comparison::Less, from, to), distance, b.integer(0));
}

void lowerLength(Builder &b, Operands x) { b.push(lengthOf(b, x[0])); }
void lowerAt(Builder &b, Operands x) { b.push(at(b, x[0], x[1])); }
void lowerSet(Builder &b, Operands x) { b.push(set(b, x[0], x[1], x[2])); }
void lowerAppend(Builder &b, Operands x) {
  b.push(grow(b, x[0], {}, x[1], std::nullopt, Primitive::StringConcat));
}
void lowerPrepend(Builder &b, Operands x) {
  b.push(grow(b, x[0], {}, x[1], Primitive::ListPrepend, Primitive::StringPrepend));
}
void lowerInsert(Builder &b, Operands x) {
  b.push(grow(b, x[0], x.subspan(1, 1), x[2], Primitive::ListInsert, Primitive::StringInsert));
}
void lowerFirst(Builder &b, Operands x) { b.push(firstItem(b, x[0])); }
void lowerLast(Builder &b, Operands x) {
  b.push(itemAt(b, x[0], b.integerOp(Op::Subtract, lengthOfFilled(b, x[0]), b.integer(1))));
}
void lowerTake(Builder &b, Operands x) {
  b.push(slice(b, x[0], x[1], Primitive::ListTake, Primitive::StringTake));
}
void lowerSkip(Builder &b, Operands x) { b.push(skipItems(b, x[0], x[1])); }
void lowerIota(Builder &b, Operands x) { b.push(listOfRange(b, rangeOf(b, Lowering::Iota, x))); }
void lowerRange(Builder &b, Operands x) { b.push(listOfRange(b, rangeOf(b, Lowering::Range, x))); }
void lowerFill(Builder &b, Operands x) {
  b.push(sizedList(b, Primitive::ListFill, {knownToBeCount(b, x[0]), x[1]}, b.typeOf(x[1]), x[0]));
}
void lowerZip(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::Zip, {x[0], x[1]},
                         b.types.listOf(b.types.listWith(
                             {b.types.itemOf(b.typeOf(x[0])), b.types.itemOf(b.typeOf(x[1]))}))));
}
void lowerNewDict(Builder &b, Operands) {
  b.push(b.callPrimitive(Primitive::NewDict, {}, b.types.dictOf(b.types.never, b.types.never)));
}
void lowerHas(Builder &b, Operands x) { b.push(b.hasKind(lookUp(b, x[0], x[1]), kind::any)); }
void lowerAtOr(Builder &b, Operands x) {
  b.push(b.chooseByKind(
      lookUp(b, x[0], x[1]), kind::any, [](ValueId found) { return found; },
      [&](ValueId) { return x[2]; }));
}
void lowerRemove(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::DictRemove, {x[0], asKey(b, x[1])}, b.typeOf(x[0])));
}
void lowerKeys(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::DictKeys, {x[0]}, b.types.listOf(b.typeOf(x[0])->key)));
}
void lowerValues(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::DictValues, {x[0]}, b.types.listOf(b.typeOf(x[0])->value)));
}

/// `drop` after an integer literal skips in a sequence beneath it, if there is one.
void lowerDropOrSkip(Builder &b, Operands x) {
  const auto skipping = [&](ValueId sequence) {
    return skipItems(b, sequence, expect(b, x[0], 'i'));
  };
  b.branch(
      b.holds(1),
      [&] {
        b.push(
            b.chooseByKind(b.pop(), kind::sequence, skipping, [](ValueId other) { return other; }));
      },
      [] {});
}

} // namespace stacc::ir
