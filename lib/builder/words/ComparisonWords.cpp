// Equality and order. Numbers and short strings are compared in place; the rest by the runtime.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

using ast::Primitive;

/// Every kind of each tag that the type has.
Kinds wholeTags(Type type) {
  Kinds kinds = type->kinds;
  for (const Kinds alike : {kind::string, kind::anyNumber, kind::record})
    if (kinds & alike)
      kinds |= alike;
  return kinds;
}

/// Compares in place where both are integers, or where one is sure to be an integer or a float
/// and the other proves to be.
ValueId compareNumbersOr(Builder &b, Comparison comparison, ValueId x, ValueId y,
                         Computation otherwise) {
  const ValueId areIntegers = areBoth(b, x, y, kind::integer);
  if (!b.knownTruth(areIntegers)) {
    b.noteNumberTest(x);
    b.noteNumberTest(y);
  }
  const auto asFloats = [&] {
    const ValueId left = b.toFloat(b.narrow(x, kind::number));
    return b.compareFloats(comparison, left, b.toFloat(b.narrow(y, kind::number)));
  };
  return b.choose(
      areIntegers,
      [&] {
        const ValueId left = b.narrow(x, kind::integer);
        return b.compare(comparison, left, b.narrow(y, kind::integer));
      },
      [&] {
        const bool isEitherNumber = b.typeOf(x)->is(kind::number) || b.typeOf(y)->is(kind::number);
        return isEitherNumber ? b.choose(areBoth(b, x, y, kind::number), asFloats, otherwise)
                              : otherwise();
      });
}

ValueId areEqualOtherwise(Builder &b, ValueId x, ValueId y) {
  if (b.typeOf(y)->is(kind::shortString))
    std::swap(x, y);
  const Type left = b.typeOf(x);
  const Type right = b.typeOf(y);
  // Beside a sure integer or float, others of those two kinds have been dealt with.
  const auto isNumberBesideNoBig = [](Type one, Type other) {
    return one->is(kind::number) && !other->mayBe(kind::big);
  };
  if (isNumberBesideNoBig(left, right) || isNumberBesideNoBig(right, left) ||
      !(wholeTags(left) & wholeTags(right)))
    return b.flag(false);
  const bool areIdents = left->is(kind::ident) || right->is(kind::ident);
  if (areIdents || left->is(kind::shortString)) {
    const ValueId areAlike = areBoth(b, x, y, areIdents ? kind::ident : kind::string);
    const bool areCharacters = left->is(kind::character) && right->is(kind::character);
    const unsigned shift = areIdents ? rt::symbolShift : areCharacters ? rt::shortTextShift : 0;
    const auto identityOf = [&](ValueId value) {
      return b.integerOp(Op::ShiftRightUnsigned, b.bitsOf(value), b.integer(shift));
    };
    const ValueId first = identityOf(x);
    const ValueId second = identityOf(y);
    if (!b.known(x) && !b.known(y))
      return b.integerOp(Op::BitAnd, areAlike, b.compare(Comparison::Equal, first, second));
    // One number for all the literals that a value is compared with: LLVM makes a switch of those.
    const ValueId subject = b.select(areAlike, b.known(x) ? second : first, b.integer(-1));
    return b.compare(Comparison::Equal, subject, b.known(x) ? first : second);
  }
  if (left->is(kind::string) && right->is(kind::string))
    return b.emit(Op::StringEqual, b.types.integer, {x, y});
  for (const auto &[empty, other] : {std::pair(x, y), std::pair(y, x)})
    if (b.typeOf(empty)->is(kind::list) && b.typeOf(empty)->item->isNever())
      return b.chooseByKind(
          other, kind::list,
          [&](ValueId list) { return b.compare(Comparison::Equal, b.length(list), b.integer(0)); },
          [&](ValueId) { return b.flag(false); });
  const bool mayMeetBlocks = b.fields.deepKindsOf(left) & b.fields.deepKindsOf(right) & kind::block;
  return b.callRuntime(ast::primitive(Primitive::Equal), {x, y}, b.types.integer, mayMeetBlocks);
}

/// An integer that orders as the short string does: UTF-8 sorts by code point. Its lowest bits are
/// the size, which tells a NUL from the padding.
ValueId sortKeyOf(Builder &b, ValueId string) {
  const ValueId bits = b.bitsOf(string);
  const ValueId text = b.integerOp(Op::ShiftRightUnsigned, bits, b.integer(rt::shortTextShift));
  const ValueId size =
      b.integerOp(Op::BitAnd, bits, b.integer(rt::shortCapacity << rt::shortSizeShift));
  const ValueId key = b.integerOp(Op::BitOr, b.emit(Op::SwapBytes, b.types.integer, {text}), size);
  return b.integerOp(Op::ShiftRightUnsigned, key, b.integer(1));
}

ValueId areOrderedOtherwise(Builder &b, Comparison comparison, ValueId x, ValueId y) {
  if (b.typeOf(x)->is(kind::shortString) && b.typeOf(y)->is(kind::shortString)) {
    // The bits of an ASCII character are in order, above those of "" and below those of any other.
    const auto isAscii = [&](ValueId character) {
      return b.known(character) && (b.known(character)->imm & UINT8_MAX) == asciiHeader;
    };
    constexpr Kinds atMostOne = kind::emptyString | kind::character;
    const bool areBitsInOrder =
        (isAscii(x) || isAscii(y)) && b.typeOf(x)->is(atMostOne) && b.typeOf(y)->is(atMostOne);
    const auto keyOf = [&](ValueId string) {
      if (!areBitsInOrder)
        return sortKeyOf(b, string);
      const bool areCharacters =
          b.typeOf(x)->is(kind::character) && b.typeOf(y)->is(kind::character);
      return b.integerOp(Op::ShiftRightUnsigned, b.bitsOf(string),
                         b.integer(areCharacters ? rt::shortTextShift : 0));
    };
    const ValueId left = keyOf(x);
    return b.compare(comparison, left, keyOf(y));
  }
  const bool areStrings = b.typeOf(x)->is(kind::string) && b.typeOf(y)->is(kind::string);
  const bool areNumbers = b.typeOf(x)->is(kind::anyNumber) && b.typeOf(y)->is(kind::anyNumber);
  const ValueId order =
      b.callRuntime(ast::primitive(areStrings ? Primitive::StringOrder : Primitive::Order), {x, y},
                    b.types.integer, !areNumbers);
  // Where a nan leaves no order, the runtime says 2.
  switch (comparison) {
  case Comparison::Greater:
    return b.compare(Comparison::Equal, order, b.integer(1));
  case Comparison::GreaterOrEqual:
    return b.compare(Comparison::Below, order, b.integer(2));
  default:
    return b.compare(comparison, order, b.integer(0));
  }
}

ValueId areOrdered(Builder &b, Comparison comparison, ValueId x, ValueId y) {
  return compareNumbersOr(b, comparison, x, y,
                          [&] { return areOrderedOtherwise(b, comparison, x, y); });
}

/// `y` if `x` compares so with it, and otherwise `x`.
ValueId extreme(Builder &b, Comparison comparison, ValueId x, ValueId y) {
  const ValueId takesY = areOrdered(b, comparison, x, y);
  // Nothing else has an order with a number.
  if (b.typeOf(x)->is(kind::anyNumber) || b.typeOf(y)->is(kind::anyNumber)) {
    x = b.narrow(x, kind::anyNumber);
    y = b.narrow(y, kind::anyNumber);
  }
  if (!b.typeOf(x)->isCounted() && !b.typeOf(y)->isCounted())
    return b.select(takesY, y, x);
  return b.choose(takesY, [&] { return y; }, [&] { return x; });
}

} // namespace

ValueId areEqual(Builder &b, ValueId x, ValueId y) {
  for (const auto &[name, wanted] : {std::pair(x, y), std::pair(y, x)})
    if (const auto test = b.testTypeName(name, wanted))
      return *test;
  return compareNumbersOr(b, Comparison::Equal, x, y, [&] { return areEqualOtherwise(b, x, y); });
}

void lowerEqual(Builder &b, Operands x) { b.push(areEqual(b, x[0], x[1])); }
void lowerNotEqual(Builder &b, Operands x) { b.push(b.negate(areEqual(b, x[0], x[1]))); }
void lowerLess(Builder &b, Operands x) { b.push(areOrdered(b, Comparison::Less, x[0], x[1])); }
void lowerLessOrEqual(Builder &b, Operands x) {
  b.push(areOrdered(b, Comparison::LessOrEqual, x[0], x[1]));
}
void lowerGreater(Builder &b, Operands x) {
  b.push(areOrdered(b, Comparison::Greater, x[0], x[1]));
}
void lowerGreaterOrEqual(Builder &b, Operands x) {
  b.push(areOrdered(b, Comparison::GreaterOrEqual, x[0], x[1]));
}
void lowerMinimum(Builder &b, Operands x) { b.push(extreme(b, Comparison::Greater, x[0], x[1])); }
void lowerMaximum(Builder &b, Operands x) { b.push(extreme(b, Comparison::Less, x[0], x[1])); }

} // namespace stacc::ir
