// Arithmetic, bits, logic and conversions.
#include "lib/builder/words/Words.h"

#include <functional>

namespace stacc::ir {
namespace {

using ast::Lowering;
using ast::Primitive;
using Unary = std::function<ValueId(ValueId)>;
using Binary = std::function<ValueId(ValueId, ValueId)>;

constexpr double twoToThe63 = 9223372036854775808.0;
constexpr int64_t maxCodePoint = 0x10FFFF;
constexpr int64_t firstSurrogate = 0xD800;
constexpr int64_t surrogateCount = 0x800;
constexpr int64_t asciiCount = 0x80;

Binary integers(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) { return b.integerOp(op, x, y); };
}

Binary floats(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) { return b.emit(op, b.types.floating, {x, y}); };
}

Binary floatPrimitive(Builder &b, Primitive primitive) {
  return [&b, primitive](ValueId x, ValueId y) {
    return b.callPrimitive(primitive, {x, y}, b.types.floating);
  };
}

/// Two integers give what `exact` makes of them; any other numbers are floats first.
ValueId arithmetic(Builder &b, ValueId x, ValueId y, const Binary &exact, const Binary &inexact) {
  const ValueId areIntegers = areBoth(b, x, y, kind::integer);
  if (!b.knownTruth(areIntegers)) {
    b.noteNumberTest(x);
    b.noteNumberTest(y);
  }
  return b.choose(
      areIntegers,
      [&] {
        const ValueId left = b.narrow(x, kind::integer);
        return exact(left, b.narrow(y, kind::integer));
      },
      [&] {
        const ValueId left = b.toFloat(b.resolve(x));
        return inexact(left, b.toFloat(b.resolve(y)));
      });
}

Binary dividing(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) {
    b.require(b.compare(Comparison::NotEqual, y, b.integer(0)), "division by zero in {word}");
    return b.integerOp(op, x, y);
  };
}

Binary withoutOverflow(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) {
    const ValueId overflows =
        b.emit(Op::Overflows, b.types.integer, {x, y}, static_cast<int64_t>(op));
    b.require(b.negate(overflows), "integer overflow in {word}");
    return b.integerOp(op, x, y);
  };
}

ValueId subtract(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, integers(b, Op::Subtract), floats(b, Op::FloatSubtract));
}

ValueId multiply(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, integers(b, Op::Multiply), floats(b, Op::FloatMultiply));
}

ValueId remainder(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, dividing(b, Op::Remainder),
                    floatPrimitive(b, Primitive::FloatRemainder));
}

ValueId add(Builder &b, ValueId x, ValueId y) {
  return b.choose(
      areBoth(b, x, y, kind::number),
      [&] {
        const ValueId left = b.narrow(x, kind::number);
        return addNumbers(b, left, b.narrow(y, kind::number));
      },
      [&] { return joinSequences(b, x, y); });
}

ValueId wholeQuotient(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, dividing(b, Op::Divide), [&](ValueId left, ValueId right) {
    return b.emit(Op::FloatTruncate, b.types.floating, {floats(b, Op::FloatDivide)(left, right)});
  });
}

ValueId modulo(Builder &b, ValueId x, ValueId y) {
  const ValueId zero = b.integer(0);
  const ValueId rest = dividing(b, Op::Remainder)(x, y);
  const auto divisor = b.knownInteger(y);
  if (divisor > 0 && (*divisor & (*divisor - 1)) == 0)
    return b.integerOp(Op::BitAnd, x, b.integer(*divisor - 1));
  const ValueId isNegative = b.compare(Comparison::Less, rest, zero);
  const ValueId isPositive = b.compare(Comparison::Greater, rest, zero);
  const ValueId signsDiffer =
      b.select(b.compare(Comparison::Less, y, zero), isPositive, isNegative);
  return b.integerOp(Op::Add, rest, b.integerOp(Op::BitAnd, signsDiffer, y));
}

ValueId power(Builder &b, ValueId x, ValueId y) {
  if (b.knownInteger(y) == 2)
    return multiply(b, x, x);
  const Binary inexact = floatPrimitive(b, Primitive::FloatPower);
  const auto exact = [&](ValueId base, ValueId exponent) {
    return b.choose(
        b.compare(Comparison::GreaterOrEqual, exponent, b.integer(0)),
        [&] { return b.callPrimitive(Primitive::IntegerPower, {base, exponent}, b.types.integer); },
        [&] {
          const ValueId left = b.toFloat(base);
          return inexact(left, b.toFloat(exponent));
        });
  };
  return arithmetic(b, x, y, exact, inexact);
}

ValueId onNumber(Builder &b, ValueId x, const Unary &exact, Op inexact) {
  b.noteNumberTest(x);
  return b.chooseByKind(x, kind::integer, exact,
                        [&](ValueId value) { return b.emit(inexact, b.types.floating, {value}); });
}

/// Rounds by way of truncation, which every processor has an instruction for.
ValueId toInteger(Builder &b, Lowering rounding, ValueId x) {
  const auto fromFloat = [&](ValueId value) {
    const ValueId fitsBelow =
        b.compareFloats(Comparison::GreaterOrEqual, value, b.floating(-twoToThe63));
    const ValueId fitsAbove = b.compareFloats(Comparison::Less, value, b.floating(twoToThe63));
    b.require(b.integerOp(Op::BitAnd, fitsBelow, fitsAbove),
              "{0} is out of range for {word}: no integer holds it", value);
    const ValueId whole = b.emit(Op::ToInteger, b.types.integer, {value});
    const ValueId fraction = floats(b, Op::FloatSubtract)(value, b.toFloat(whole));
    switch (rounding) {
    case Lowering::Floor:
      return b.integerOp(Op::Add, whole,
                         b.compareFloats(Comparison::Less, fraction, b.floating(0)));
    case Lowering::Ceiling:
      return b.integerOp(Op::Subtract, whole,
                         b.compareFloats(Comparison::Greater, fraction, b.floating(0)));
    case Lowering::Round: {
      const ValueId doubled = floats(b, Op::FloatAdd)(fraction, fraction);
      return b.integerOp(Op::Add, whole, b.emit(Op::ToInteger, b.types.integer, {doubled}));
    }
    default:
      return whole;
    }
  };
  return b.chooseByKind(x, kind::integer, [](ValueId value) { return value; }, fromFloat);
}

ValueId convert(Builder &b, ValueId x, Primitive parse, Type result, const Unary &fromNumber) {
  constexpr Kinds convertible = kind::number | kind::string;
  b.require(b.hasKind(x, convertible), "{word} expects a number or a string, found {t0}", x);
  return b.chooseByKind(b.narrow(x, convertible), kind::number, fromNumber,
                        [&](ValueId text) { return b.callPrimitive(parse, {text}, result); });
}

ValueId shift(Builder &b, Op op, ValueId x, ValueId count) {
  b.require(b.compare(Comparison::Below, count, b.integer(64)),
            "a shift by {0} is out of range: {word} takes 0 to 63", count);
  return b.integerOp(op, x, count);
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

ValueId logic(Builder &b, Op op, ValueId x, ValueId y) {
  const ValueId left = truthOf(b, x);
  return b.integerOp(op, left, truthOf(b, y));
}

ValueId negated(Builder &b, ValueId integer) {
  return b.integerOp(Op::Subtract, b.integer(0), integer);
}

} // namespace

ValueId addNumbers(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, integers(b, Op::Add), floats(b, Op::FloatAdd));
}

ValueId truthOf(Builder &b, ValueId integer) {
  return b.isFlag(integer) ? integer : b.compare(Comparison::NotEqual, integer, b.integer(0));
}

void lowerAdd(Builder &b, Operands x) { b.push(add(b, x[0], x[1])); }
void lowerSubtract(Builder &b, Operands x) { b.push(subtract(b, x[0], x[1])); }
void lowerMultiply(Builder &b, Operands x) { b.push(multiply(b, x[0], x[1])); }
void lowerDivide(Builder &b, Operands x) {
  b.push(arithmetic(b, x[0], x[1], dividing(b, Op::Divide), floats(b, Op::FloatDivide)));
}
void lowerRemainder(Builder &b, Operands x) { b.push(remainder(b, x[0], x[1])); }
void lowerModulo(Builder &b, Operands x) { b.push(modulo(b, x[0], x[1])); }
void lowerPower(Builder &b, Operands x) { b.push(power(b, x[0], x[1])); }
void lowerIncrement(Builder &b, Operands x) { b.push(addNumbers(b, x[0], b.integer(1))); }
void lowerDecrement(Builder &b, Operands x) { b.push(subtract(b, x[0], b.integer(1))); }
void lowerSquareRoot(Builder &b, Operands x) {
  b.push(b.emit(Op::FloatSquareRoot, b.types.floating, {x[0]}));
}
void lowerExactAdd(Builder &b, Operands x) {
  b.push(arithmetic(b, x[0], x[1], withoutOverflow(b, Op::Add), floats(b, Op::FloatAdd)));
}
void lowerExactSubtract(Builder &b, Operands x) {
  b.push(arithmetic(b, x[0], x[1], withoutOverflow(b, Op::Subtract), floats(b, Op::FloatSubtract)));
}
void lowerExactMultiply(Builder &b, Operands x) {
  b.push(arithmetic(b, x[0], x[1], withoutOverflow(b, Op::Multiply), floats(b, Op::FloatMultiply)));
}

void lowerDivMod(Builder &b, Operands x) {
  b.push(wholeQuotient(b, x[0], x[1]));
  b.push(remainder(b, x[0], x[1]));
}

void lowerNegate(Builder &b, Operands x) {
  b.push(onNumber(b, x[0], [&](ValueId value) { return negated(b, value); }, Op::FloatNegate));
}

void lowerAbsolute(Builder &b, Operands x) {
  const auto absolute = [&](ValueId value) {
    const ValueId opposite = negated(b, value);
    return b.select(b.compare(Comparison::Less, value, b.integer(0)), opposite, value);
  };
  b.push(onNumber(b, x[0], absolute, Op::FloatAbsolute));
}

void lowerFloor(Builder &b, Operands x) { b.push(toInteger(b, Lowering::Floor, x[0])); }
void lowerCeiling(Builder &b, Operands x) { b.push(toInteger(b, Lowering::Ceiling, x[0])); }
void lowerRound(Builder &b, Operands x) { b.push(toInteger(b, Lowering::Round, x[0])); }
void lowerToInteger(Builder &b, Operands x) {
  b.push(convert(b, x[0], Primitive::ParseInteger, b.types.integer,
                 [&](ValueId number) { return toInteger(b, Lowering::ToInteger, number); }));
}
void lowerToFloat(Builder &b, Operands x) {
  b.push(convert(b, x[0], Primitive::ParseFloat, b.types.floating,
                 [&](ValueId number) { return b.toFloat(number); }));
}
void lowerOrd(Builder &b, Operands x) { b.push(codePointOf(b, x[0])); }
void lowerChr(Builder &b, Operands x) { b.push(characterOf(b, x[0])); }

void lowerBitAnd(Builder &b, Operands x) { b.push(b.integerOp(Op::BitAnd, x[0], x[1])); }
void lowerBitOr(Builder &b, Operands x) { b.push(b.integerOp(Op::BitOr, x[0], x[1])); }
void lowerBitXor(Builder &b, Operands x) { b.push(b.integerOp(Op::BitXor, x[0], x[1])); }
void lowerBitNot(Builder &b, Operands x) { b.push(b.integerOp(Op::BitXor, x[0], b.integer(-1))); }
void lowerShiftLeft(Builder &b, Operands x) { b.push(shift(b, Op::ShiftLeft, x[0], x[1])); }
void lowerShiftRight(Builder &b, Operands x) { b.push(shift(b, Op::ShiftRight, x[0], x[1])); }
void lowerShiftRightUnsigned(Builder &b, Operands x) {
  b.push(shift(b, Op::ShiftRightUnsigned, x[0], x[1]));
}

void lowerTrue(Builder &b, Operands) { b.push(b.flag(true)); }
void lowerFalse(Builder &b, Operands) { b.push(b.flag(false)); }
void lowerAnd(Builder &b, Operands x) { b.push(logic(b, Op::BitAnd, x[0], x[1])); }
void lowerOr(Builder &b, Operands x) { b.push(logic(b, Op::BitOr, x[0], x[1])); }
void lowerXor(Builder &b, Operands x) { b.push(logic(b, Op::BitXor, x[0], x[1])); }
void lowerNot(Builder &b, Operands x) { b.push(b.negate(x[0])); }

} // namespace stacc::ir
