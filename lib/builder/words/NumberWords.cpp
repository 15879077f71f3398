// Arithmetic. Two integers give an integer, a big makes a big of it, and a float makes a float of
// either.
#include "lib/ast/Checked.h"
#include "lib/builder/words/Numbers.h"
#include "runtime/big/Integers.h"

namespace stacc::ir {
namespace {

using ast::Primitive;

Binary floats(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) { return b.emit(op, b.types.floating, {x, y}); };
}

Binary floatPrimitive(Builder &b, Primitive primitive) {
  return [&b, primitive](ValueId x, ValueId y) {
    return b.callPrimitive(primitive, {x, y}, b.types.floating);
  };
}

/// One operation, for each kind of number.
struct Arithmetic {
  Binary onIntegers;
  Binary onBigs;
  Binary onFloats;
};

ValueId apply(Builder &b, const Arithmetic &operation, ValueId x, ValueId y) {
  const auto onKinds = [&](Kinds kinds, const Binary &binary) {
    const ValueId left = b.narrow(x, kinds);
    return binary(left, b.narrow(y, kinds));
  };
  const auto inexact = [&] {
    const ValueId left = asFloat(b, x);
    return operation.onFloats(left, asFloat(b, y));
  };
  const auto notIntegers = [&] {
    if (!mayBeBig(b, x) && !mayBeBig(b, y))
      return inexact();
    return b.choose(
        areBoth(b, x, y, wholeNumber), [&] { return onKinds(wholeNumber, operation.onBigs); },
        inexact);
  };
  const ValueId areIntegers = areBoth(b, x, y, kind::integer);
  if (!b.knownTruth(areIntegers)) {
    b.noteNumberTest(x);
    b.noteNumberTest(y);
  }
  return b.choose(
      areIntegers, [&] { return onKinds(kind::integer, operation.onIntegers); }, notIntegers);
}

ValueId overflows(Builder &b, Op op, ValueId x, ValueId y) {
  const auto left = b.knownInteger(x);
  const auto right = b.knownInteger(y);
  if (left && right) {
    int64_t result = 0;
    return b.flag(op == Op::Add        ? __builtin_add_overflow(*left, *right, &result)
                  : op == Op::Subtract ? __builtin_sub_overflow(*left, *right, &result)
                                       : __builtin_mul_overflow(*left, *right, &result));
  }
  if (right == 0 || (left == 0 && op != Op::Subtract))
    return b.flag(false);
  return b.emit(Op::Overflows, b.types.integer, {x, y}, static_cast<int64_t>(op));
}

/// Adds, subtracts or multiplies.
Binary bounded(Builder &b, Op op, OnOverflow onOverflow) {
  return [&b, op, onOverflow](ValueId x, ValueId y) {
    if (onOverflow == OnOverflow::Fail)
      b.failOnOverflow(overflows(b, op, x, y));
    return b.integerOp(op, x, y);
  };
}

Binary dividing(Builder &b, Op op, OnOverflow onOverflow = OnOverflow::Wrap) {
  return [&b, op, onOverflow](ValueId x, ValueId y) {
    b.require(b.compare(Comparison::NotEqual, y, b.integer(0)), rt::zeroDivisorMessage);
    if (onOverflow == OnOverflow::Fail) {
      const ValueId byMinusOne = b.compare(Comparison::Equal, y, b.integer(-1));
      const ValueId ofLowest = b.compare(Comparison::Equal, x, b.integer(INT64_MIN));
      b.failOnOverflow(b.integerOp(Op::BitAnd, byMinusOne, ofLowest));
    }
    return b.integerOp(op, x, y);
  };
}

/// The primitive looks for a divisor of zero itself.
Binary dividingBigs(Builder &b, Primitive primitive) {
  return [&b, primitive](ValueId x, ValueId y) {
    const bool mayBeZero = b.knownInteger(y).value_or(0) == 0;
    return b.callRuntime(ast::primitive(primitive), {x, y}, b.types.of(kind::big), mayBeZero);
  };
}

ValueId subtract(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow) {
  return apply(b,
               {bounded(b, Op::Subtract, onOverflow), bigs(b, Primitive::BigSubtract),
                floats(b, Op::FloatSubtract)},
               x, y);
}

ValueId multiply(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow) {
  return apply(b,
               {bounded(b, Op::Multiply, onOverflow), bigs(b, Primitive::BigMultiply),
                floats(b, Op::FloatMultiply)},
               x, y);
}

ValueId divide(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow, const Binary &onFloats) {
  return apply(
      b, {dividing(b, Op::Divide, onOverflow), dividingBigs(b, Primitive::BigDivide), onFloats}, x,
      y);
}

ValueId remainder(Builder &b, ValueId x, ValueId y) {
  return apply(b,
               {dividing(b, Op::Remainder), dividingBigs(b, Primitive::BigRemainder),
                floatPrimitive(b, Primitive::FloatRemainder)},
               x, y);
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

ValueId power(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow) {
  if (b.knownInteger(y) == 2)
    return multiply(b, x, x, onOverflow);
  const Binary onFloats = floatPrimitive(b, Primitive::FloatPower);
  const auto raise = [&](Primitive exact, ValueId base, ValueId exponent) {
    return b.choose(
        b.compare(Comparison::GreaterOrEqual, exponent, b.integer(0)),
        [&] { return b.callPrimitive(exact, {base, exponent}, b.typeOf(base)); },
        [&] {
          const ValueId left = asFloat(b, base);
          return onFloats(left, b.toFloat(exponent));
        });
  };
  const auto onIntegers = [&](ValueId base, ValueId exponent) {
    return raise(onOverflow == OnOverflow::Fail ? Primitive::CheckedPower : Primitive::IntegerPower,
                 base, exponent);
  };
  const auto onBigs = [&](ValueId base, ValueId exponent) {
    b.require(b.hasKind(exponent, kind::integer),
              "{word} expects an integer as its exponent, found {t0}", exponent);
    const ValueId count = b.narrow(exponent, kind::integer);
    return raise(Primitive::BigPower, b.narrow(base, kind::big), count);
  };
  return apply(b, {onIntegers, onBigs, onFloats}, x, y);
}

ValueId applyToOne(Builder &b, ValueId x, Mapping onInteger, Primitive onBig, Op onFloat) {
  b.noteNumberTest(x);
  return b.chooseByKind(x, kind::integer, onInteger, [&](ValueId other) {
    return b.chooseByKind(
        other, kind::floating,
        [&](ValueId real) { return b.emit(onFloat, b.types.floating, {real}); },
        [&](ValueId big) { return b.callPrimitive(onBig, {big}, b.typeOf(big)); });
  });
}

} // namespace

bool mayBeBig(const Builder &b, ValueId value) {
  return b.typeOf(b.resolve(value))->mayBe(kind::big);
}

Binary integers(Builder &b, Op op) {
  return [&b, op](ValueId x, ValueId y) { return b.integerOp(op, x, y); };
}

Binary bigs(Builder &b, Primitive primitive) {
  return [&b, primitive](ValueId x, ValueId y) {
    return b.callPrimitive(primitive, {x, y}, b.types.of(kind::big));
  };
}

ValueId chooseByWidth(Builder &b, ValueId x, ValueId y, const Binary &onIntegers,
                      const Binary &onBigs) {
  return apply(b, {onIntegers, onBigs, nullptr}, x, y);
}

OnOverflow onOverflowOf(const ast::Builtin &word) {
  return ast::isChecked(word) ? OnOverflow::Fail : OnOverflow::Wrap;
}

ValueId addNumbers(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow) {
  return apply(
      b, {bounded(b, Op::Add, onOverflow), bigs(b, Primitive::BigAdd), floats(b, Op::FloatAdd)}, x,
      y);
}

void lowerAdd(Builder &b, Operands x) {
  const auto asNumbers = [&] {
    const ValueId left = b.narrow(x[0], kind::anyNumber);
    return addNumbers(b, left, b.narrow(x[1], kind::anyNumber), onOverflowOf(*x.word));
  };
  b.push(b.choose(areBoth(b, x[0], x[1], kind::anyNumber), asNumbers,
                  [&] { return joinSequences(b, x[0], x[1]); }));
}

void lowerSubtract(Builder &b, Operands x) {
  b.push(subtract(b, x[0], x[1], onOverflowOf(*x.word)));
}
void lowerMultiply(Builder &b, Operands x) {
  b.push(multiply(b, x[0], x[1], onOverflowOf(*x.word)));
}
void lowerIncrement(Builder &b, Operands x) {
  b.push(addNumbers(b, x[0], b.integer(1), onOverflowOf(*x.word)));
}
void lowerDecrement(Builder &b, Operands x) {
  b.push(subtract(b, x[0], b.integer(1), onOverflowOf(*x.word)));
}
void lowerPower(Builder &b, Operands x) { b.push(power(b, x[0], x[1], onOverflowOf(*x.word))); }

void lowerExactAdd(Builder &b, Operands x) { b.push(addNumbers(b, x[0], x[1], OnOverflow::Fail)); }
void lowerExactSubtract(Builder &b, Operands x) {
  b.push(subtract(b, x[0], x[1], OnOverflow::Fail));
}
void lowerExactMultiply(Builder &b, Operands x) {
  b.push(multiply(b, x[0], x[1], OnOverflow::Fail));
}

void lowerDivide(Builder &b, Operands x) {
  b.push(divide(b, x[0], x[1], onOverflowOf(*x.word), floats(b, Op::FloatDivide)));
}
void lowerRemainder(Builder &b, Operands x) { b.push(remainder(b, x[0], x[1])); }

void lowerDivMod(Builder &b, Operands x) {
  b.push(divide(b, x[0], x[1], onOverflowOf(*x.word), [&](ValueId left, ValueId right) {
    return b.emit(Op::FloatTruncate, b.types.floating, {floats(b, Op::FloatDivide)(left, right)});
  }));
  b.push(remainder(b, x[0], x[1]));
}

void lowerModulo(Builder &b, Operands x) {
  b.push(chooseByWidth(b, x[0], x[1], std::bind_front(modulo, std::ref(b)),
                       dividingBigs(b, Primitive::BigModulo)));
}

void lowerNegate(Builder &b, Operands x) {
  const auto negated = [&](ValueId integer) {
    return bounded(b, Op::Subtract, onOverflowOf(*x.word))(b.integer(0), integer);
  };
  b.push(applyToOne(b, x[0], negated, Primitive::BigNegate, Op::FloatNegate));
}

void lowerAbsolute(Builder &b, Operands x) {
  const auto absolute = [&](ValueId integer) {
    const ValueId opposite = bounded(b, Op::Subtract, onOverflowOf(*x.word))(b.integer(0), integer);
    return b.select(b.compare(Comparison::Less, integer, b.integer(0)), opposite, integer);
  };
  b.push(applyToOne(b, x[0], absolute, Primitive::BigAbsolute, Op::FloatAbsolute));
}

void lowerSquareRoot(Builder &b, Operands x) {
  b.push(b.emit(Op::FloatSquareRoot, b.types.floating, {x[0]}));
}

void lowerGcd(Builder &b, Operands x) {
  const auto onIntegers = [&](ValueId left, ValueId right) {
    return b.callPrimitive(Primitive::IntegerGcd, {left, right}, b.types.integer);
  };
  b.push(chooseByWidth(b, x[0], x[1], onIntegers, bigs(b, Primitive::BigGcd)));
}

void lowerIntegerSquareRoot(Builder &b, Operands x) {
  const auto calling = [&](Primitive root) {
    return [&b, root](ValueId whole) { return b.callPrimitive(root, {whole}, b.typeOf(whole)); };
  };
  b.push(b.chooseByKind(x[0], kind::integer, calling(Primitive::IntegerSquareRoot),
                        calling(Primitive::BigSquareRoot)));
}

void lowerPowerModulo(Builder &b, Operands x) {
  const auto call = [&](Primitive primitive, Kinds accepted, Kinds result) {
    std::vector<ValueId> operands;
    for (const ValueId operand : x)
      operands.push_back(b.narrow(operand, accepted));
    return b.callPrimitive(primitive, std::move(operands), b.types.of(result));
  };
  const ValueId startsWithIntegers = areBoth(b, x[0], x[1], kind::integer);
  b.push(b.choose(
      b.integerOp(Op::BitAnd, startsWithIntegers, b.hasKind(x[2], kind::integer)),
      [&] { return call(Primitive::IntegerPowerModulo, kind::integer, kind::integer); },
      [&] { return call(Primitive::BigPowerModulo, wholeNumber, kind::big); }));
}

} // namespace stacc::ir
