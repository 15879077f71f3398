// Rounding, and conversions between kinds of numbers, text and characters.
#include "lib/builder/words/Numbers.h"
#include "runtime/big/Integers.h"

namespace stacc::ir {
namespace {

using ast::Lowering;
using ast::Primitive;

constexpr double twoToThe63 = 9223372036854775808.0;
constexpr int64_t maxCodePoint = 0x10FFFF;
constexpr int64_t firstSurrogate = 0xD800;
constexpr int64_t surrogateCount = 0x800;
constexpr int64_t asciiCount = 0x80;

/// Rounds by way of truncation, which every processor has an instruction for.
ValueId toWhole(Builder &b, Lowering rounding, ValueId x) {
  const auto fromFloat = [&](ValueId value) {
    const ValueId fitsBelow =
        b.compareFloats(Comparison::GreaterOrEqual, value, b.floating(-twoToThe63));
    const ValueId fitsAbove = b.compareFloats(Comparison::Less, value, b.floating(twoToThe63));
    b.require(b.integerOp(Op::BitAnd, fitsBelow, fitsAbove), rt::noIntegerMessage, value);
    const ValueId whole = b.emit(Op::ToInteger, b.types.integer, {value});
    const ValueId fraction = b.emit(Op::FloatSubtract, b.types.floating, {value, b.toFloat(whole)});
    switch (rounding) {
    case Lowering::Floor:
      return b.integerOp(Op::Add, whole,
                         b.compareFloats(Comparison::Less, fraction, b.floating(0)));
    case Lowering::Ceiling:
      return b.integerOp(Op::Subtract, whole,
                         b.compareFloats(Comparison::Greater, fraction, b.floating(0)));
    case Lowering::Round: {
      const ValueId doubled = b.emit(Op::FloatAdd, b.types.floating, {fraction, fraction});
      return b.integerOp(Op::Add, whole, b.emit(Op::ToInteger, b.types.integer, {doubled}));
    }
    default:
      return whole;
    }
  };
  return b.chooseByKind(x, wholeNumber, [](ValueId value) { return value; }, fromFloat);
}

ValueId convert(Builder &b, ValueId x, Primitive parse, Type result, Mapping fromNumber) {
  constexpr Kinds convertible = kind::anyNumber | kind::string;
  b.require(b.hasKind(x, convertible), "{word} expects a number or a string, found {t0}", x);
  return b.chooseByKind(b.narrow(x, convertible), kind::anyNumber, fromNumber,
                        [&](ValueId text) { return b.callPrimitive(parse, {text}, result); });
}

ValueId codePointOf(Builder &b, ValueId text) {
  const ValueId character = expectCharacter(b, text);
  const ValueId bits = b.bitsOf(character);
  const ValueId header = b.integerOp(Op::BitAnd, bits, b.integer(0xFF));
  return b.choose(
      b.compare(Comparison::Equal, header, b.integer(asciiHeader)),
      [&] { return b.integerOp(Op::ShiftRightUnsigned, bits, b.integer(rt::shortTextShift)); },
      [&] { return b.callPrimitive(Primitive::DecodeCharacter, {character}, b.types.integer); });
}

ValueId characterOf(Builder &b, ValueId code) {
  return b.choose(
      b.compare(Comparison::Below, code, b.integer(asciiCount)),
      [&] {
        const ValueId text = b.integerOp(Op::ShiftLeft, code, b.integer(rt::shortTextShift));
        return b.emit(Op::Reinterpret, b.types.character,
                      {b.integerOp(Op::BitOr, text, b.integer(asciiHeader))});
      },
      [&] {
        const ValueId intoSurrogates = b.integerOp(Op::Subtract, code, b.integer(firstSurrogate));
        const ValueId isSurrogate =
            b.compare(Comparison::Below, intoSurrogates, b.integer(surrogateCount));
        const ValueId isInRange = b.compare(Comparison::Below, code, b.integer(maxCodePoint + 1));
        b.require(b.select(isSurrogate, b.flag(false), isInRange),
                  "{0} is out of range for {word}: it is not a Unicode character", code);
        return b.callPrimitive(Primitive::EncodeCharacter, {code}, b.types.character);
      });
}

} // namespace

ValueId asFloat(Builder &b, ValueId number) {
  if (!mayBeBig(b, number))
    return b.toFloat(b.resolve(number));
  return b.chooseByKind(
      number, kind::number, [&](ValueId small) { return b.toFloat(small); },
      [&](ValueId big) { return b.callPrimitive(Primitive::BigToFloat, {big}, b.types.floating); });
}

void lowerFloor(Builder &b, Operands x) { b.push(toWhole(b, Lowering::Floor, x[0])); }
void lowerCeiling(Builder &b, Operands x) { b.push(toWhole(b, Lowering::Ceiling, x[0])); }
void lowerRound(Builder &b, Operands x) { b.push(toWhole(b, Lowering::Round, x[0])); }

void lowerToInteger(Builder &b, Operands x) {
  b.push(convert(b, x[0], Primitive::ParseInteger, b.types.integer, [&](ValueId number) {
    return b.chooseByKind(
        number, kind::number, [&](ValueId small) { return toWhole(b, Lowering::ToInteger, small); },
        [&](ValueId big) {
          return b.callPrimitive(Primitive::BigToInteger, {big}, b.types.integer);
        });
  }));
}

void lowerToFloat(Builder &b, Operands x) {
  b.push(convert(b, x[0], Primitive::ParseFloat, b.types.floating,
                 [&](ValueId number) { return asFloat(b, number); }));
}

void lowerOrd(Builder &b, Operands x) { b.push(codePointOf(b, x[0])); }
void lowerChr(Builder &b, Operands x) { b.push(characterOf(b, x[0])); }

} // namespace stacc::ir
