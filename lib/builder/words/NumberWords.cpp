// Arithmetic, bits, logic and conversions.
#include "lib/builder/words/Words.h"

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

std::optional<ValueId> compute(Builder &b, Lowering word, ValueId x, ValueId y) {
  const auto negate = [&](ValueId value) { return b.integerOp(Op::Subtract, b.integer(0), value); };
  switch (word) {
  case Lowering::Add:
    return add(b, x, y);
  case Lowering::Subtract:
    return subtract(b, x, y);
  case Lowering::Multiply:
    return multiply(b, x, y);
  case Lowering::ExactAdd:
    return arithmetic(b, x, y, withoutOverflow(b, Op::Add), floats(b, Op::FloatAdd));
  case Lowering::ExactSubtract:
    return arithmetic(b, x, y, withoutOverflow(b, Op::Subtract), floats(b, Op::FloatSubtract));
  case Lowering::ExactMultiply:
    return arithmetic(b, x, y, withoutOverflow(b, Op::Multiply), floats(b, Op::FloatMultiply));
  case Lowering::Divide:
    return arithmetic(b, x, y, dividing(b, Op::Divide), floats(b, Op::FloatDivide));
  case Lowering::Remainder:
    return remainder(b, x, y);
  case Lowering::DivMod:
    b.push(wholeQuotient(b, x, y));
    return remainder(b, x, y);
  case Lowering::Modulo:
    return modulo(b, x, y);
  case Lowering::Power:
    return power(b, x, y);
  case Lowering::Increment:
    return addNumbers(b, x, b.integer(1));
  case Lowering::Decrement:
    return subtract(b, x, b.integer(1));
  case Lowering::Negate:
    return onNumber(b, x, negate, Op::FloatNegate);
  case Lowering::Absolute: {
    const auto absolute = [&](ValueId value) {
      const ValueId negated = negate(value);
      return b.select(b.compare(Comparison::Less, value, b.integer(0)), negated, value);
    };
    return onNumber(b, x, absolute, Op::FloatAbsolute);
  }
  case Lowering::SquareRoot:
    return b.emit(Op::FloatSquareRoot, b.types.floating, {x});
  case Lowering::Floor:
  case Lowering::Ceiling:
  case Lowering::Round:
    return toInteger(b, word, x);
  case Lowering::ToInteger:
    return convert(b, x, Primitive::ParseInteger, b.types.integer,
                   [&](ValueId number) { return toInteger(b, word, number); });
  case Lowering::ToFloat:
    return convert(b, x, Primitive::ParseFloat, b.types.floating,
                   [&](ValueId number) { return b.toFloat(number); });
  case Lowering::Ord:
    return codePointOf(b, x);
  case Lowering::Chr:
    return characterOf(b, x);
  case Lowering::BitAnd:
    return b.integerOp(Op::BitAnd, x, y);
  case Lowering::BitOr:
    return b.integerOp(Op::BitOr, x, y);
  case Lowering::BitXor:
    return b.integerOp(Op::BitXor, x, y);
  case Lowering::BitNot:
    return b.integerOp(Op::BitXor, x, b.integer(-1));
  case Lowering::ShiftLeft:
    return shift(b, Op::ShiftLeft, x, y);
  case Lowering::ShiftRight:
    return shift(b, Op::ShiftRight, x, y);
  case Lowering::ShiftRightUnsigned:
    return shift(b, Op::ShiftRightUnsigned, x, y);
  case Lowering::True:
  case Lowering::False:
    return b.flag(word == Lowering::True);
  case Lowering::And:
    return logic(b, Op::BitAnd, x, y);
  case Lowering::Or:
    return logic(b, Op::BitOr, x, y);
  case Lowering::Xor:
    return logic(b, Op::BitXor, x, y);
  case Lowering::Not:
    return b.negate(x);
  default:
    return std::nullopt;
  }
}

} // namespace

ValueId addNumbers(Builder &b, ValueId x, ValueId y) {
  return arithmetic(b, x, y, integers(b, Op::Add), floats(b, Op::FloatAdd));
}

ValueId truthOf(Builder &b, ValueId integer) {
  return b.isFlag(integer) ? integer : b.compare(Comparison::NotEqual, integer, b.integer(0));
}

bool lowerNumberWord(Builder &b, Lowering word, Values operands) {
  const auto operand = [&](size_t i) {
    return i < operands.size() ? operands[i] : Builder::nothing;
  };
  const std::optional<ValueId> result = compute(b, word, operand(0), operand(1));
  if (result)
    b.push(*result);
  return result.has_value();
}

} // namespace stacc::ir
