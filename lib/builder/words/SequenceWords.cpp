// Lists, strings and bytes. Every check comes before the update that it guards, so that a failure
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

ValueId lengthOfFilled(Builder &b, ValueId sequence) {
  const ValueId length = lengthOf(b, sequence);
  // The message needs no list that was made only to be read here.
  b.require(b.compare(Comparison::Below, b.integer(0), length),
            "{word} needs an item, but {t0} is empty",
            b.typeOf(sequence)->is(kind::list) ? b.makeList({}) : sequence);
  return length;
}

/// A list of a dict's keys, values or entries need not be made for the sake of one end.
ValueId itemAtEnd(Builder &b, ValueId sequence, bool isLast) {
  const ValueId length = lengthOfFilled(b, sequence);
  const Instruction maker = b.makerOf(sequence);
  const auto ofDict = [&](Primitive ifFirst, Primitive ifLast, Type type) {
    return b.callPrimitive(isLast ? ifLast : ifFirst, maker.operands, type);
  };
  const Type dict = maker.op == Op::CallRuntime && !maker.operands.empty()
                        ? b.typeOf(maker.operands[0])
                        : b.types.never;
  const auto key = [&] { return ofDict(Primitive::FirstKey, Primitive::LastKey, dict->key); };
  const auto value = [&] {
    return ofDict(Primitive::FirstValue, Primitive::LastValue, dict->value);
  };
  if (maker.calls(Primitive::DictKeys) && b.fires(Optimization::DictEnds))
    return key();
  if (maker.calls(Primitive::DictValues) && b.fires(Optimization::DictEnds))
    return value();
  if (maker.calls(Primitive::Entries) && dict->is(kind::dict) && b.fires(Optimization::DictEnds))
    return b.makeList({key(), value()});
  return readAt(b, sequence,
                isLast ? b.integerOp(Op::Subtract, length, b.integer(1)) : b.integer(0));
}

Type listAlsoHolding(Builder &b, ValueId list, Type item) {
  return b.types.listOf(b.types.join(b.typeOf(list)->item, item));
}

struct Growth {
  /// Unset for an Append.
  std::optional<Primitive> ofList;
  Primitive ofString;
  std::optional<Primitive> ofBytes;
};

/// `position` may be empty.
ValueId grow(Builder &b, ValueId sequence, Values position, ValueId item, Growth growth) {
  const auto add = [&](std::optional<Primitive> primitive, ValueId target, ValueId added,
                       Type type) {
    std::vector<ValueId> operands = {target, added};
    if (!position.empty()) {
      const ValueId length = b.length(target);
      operands.insert(
          operands.begin() + 1,
          expectPosition(b, position[0], length, b.integerOp(Op::Add, length, b.integer(1))));
    }
    return primitive ? b.callPrimitive(*primitive, std::move(operands), type)
                     : b.emit(Op::Append, type, std::move(operands));
  };
  return chooseBySequence(
      b, sequence,
      [&](ValueId list) {
        return add(growth.ofList, list, item, listAlsoHolding(b, list, b.typeOf(item)));
      },
      [&](ValueId text) {
        return add(growth.ofString, text, expect(b, item, 's'), b.types.string);
      },
      [&](ValueId bytes) {
        return add(growth.ofBytes, bytes, expectByte(b, item), b.typeOf(bytes));
      });
}

/// `limit` must not be negative, so that to take a constant from it cannot wrap.
ValueId atMost(Builder &b, ValueId count, ValueId limit) {
  if (const Instruction &maker = b.makerOf(count);
      maker.op == Op::Subtract && maker.operands[0] == limit &&
      b.knownInteger(maker.operands[1]) >= 0 && b.fires(Optimization::Folding))
    return count;
  return b.select(b.compare(Comparison::Less, count, limit), count, limit);
}

/// `from` and `to` are counts, which may exceed the length. With no `to`, the part runs to the end.
ValueId slice(Builder &b, ValueId sequence, ValueId from, std::optional<ValueId> to) {
  const auto cut = [&](ValueId target) {
    const ValueId end = to ? atMost(b, *to, b.length(target)) : b.length(target);
    const ValueId start = b.knownInteger(from) == 0 ? from : atMost(b, from, end);
    const ValueId part = b.emit(Op::Slice, b.types.resized(b.typeOf(target)), {target, start, end});
    b.learnLength(part, b.integerOp(Op::Subtract, end, start));
    return part;
  };
  return chooseBySequence(b, sequence, cut, cut, cut);
}

ValueId skipItems(Builder &b, ValueId sequence, ValueId count) {
  return slice(b, sequence, knownToBeCount(b, count), std::nullopt);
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

ValueId chooseBySequence(Builder &b, ValueId sequence, Mapping ifList, Mapping ifString,
                         Mapping ifBytes) {
  return b.chooseByKind(sequence, kind::list, ifList, [&](ValueId other) {
    return b.chooseByKind(other, kind::string, ifString, ifBytes);
  });
}

ValueId lengthOf(Builder &b, ValueId container) {
  const auto stored = [&](ValueId value) { return b.length(value); };
  return b.chooseByKind(container, kind::sequence, stored, [&](ValueId other) {
    return b.chooseByKind(
        other, kind::record, [&](ValueId record) { return lengthOfRecord(b, record); }, stored);
  });
}

ValueId firstItem(Builder &b, ValueId sequence) { return itemAtEnd(b, sequence, false); }

ValueId joinSequences(Builder &b, ValueId x, ValueId y) {
  const auto strings = [&] {
    const ValueId left = b.narrow(x, kind::string);
    const ValueId right = b.narrow(y, kind::string);
    // Text that grows at its start is the right operand, which then has to be handed over too.
    const Op source = b.makerOf(right).op;
    const bool mayGrow =
        b.typeOf(right)->isCounted() && source != Op::Literal && source != Op::LoadName;
    return b.callPrimitive(mayGrow ? Primitive::StringAdd : Primitive::StringConcat, {left, right},
                           b.types.string);
  };
  const auto bytes = [&] {
    const ValueId left = b.narrow(x, kind::bytes);
    return b.callPrimitive(Primitive::BytesConcat, {left, b.narrow(y, kind::bytes)},
                           b.typeOf(left));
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
  return b.choose(areBoth(b, x, y, kind::string), strings,
                  [&] { return b.choose(areBoth(b, x, y, kind::bytes), bytes, lists); });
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
void lowerAppend(Builder &b, Operands x) {
  b.push(grow(b, x[0], {}, x[1], {std::nullopt, Primitive::StringConcat, std::nullopt}));
}
void lowerPrepend(Builder &b, Operands x) {
  b.push(grow(b, x[0], {}, x[1],
              {Primitive::ListPrepend, Primitive::StringPrepend, Primitive::BytesPrepend}));
}
void lowerInsert(Builder &b, Operands x) {
  b.push(grow(b, x[0], x.subspan(1, 1), x[2],
              {Primitive::ListInsert, Primitive::StringInsert, Primitive::BytesInsert}));
}
void lowerFirst(Builder &b, Operands x) { b.push(firstItem(b, x[0])); }
void lowerLast(Builder &b, Operands x) { b.push(itemAtEnd(b, x[0], true)); }
void lowerTake(Builder &b, Operands x) {
  b.push(slice(b, x[0], b.integer(0), knownToBeCount(b, x[1])));
}
void lowerSkip(Builder &b, Operands x) { b.push(skipItems(b, x[0], x[1])); }
void lowerSlice(Builder &b, Operands x) {
  const ValueId to = knownToBeCount(b, x[2]);
  b.push(slice(b, x[0], knownToBeCount(b, x[1]), to));
}
void lowerPop(Builder &b, Operands x) {
  const ValueId item = itemAtEnd(b, x[0], true);
  b.push(slice(b, x[0], b.integer(0), b.integerOp(Op::Subtract, lengthOf(b, x[0]), b.integer(1))));
  b.push(item);
}
void lowerToBytes(Builder &b, Operands x) {
  b.push(b.callPrimitive(Primitive::ToBytes, {x[0]}, b.types.admit(kind::bytes)));
}
void lowerToList(Builder &b, Operands x) {
  b.push(b.chooseByKind(x[0], kind::list, std::identity(), [&](ValueId other) {
    return b.callPrimitive(Primitive::ToList, {other},
                           b.types.listOf(b.types.itemOf(b.typeOf(other))));
  }));
}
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
