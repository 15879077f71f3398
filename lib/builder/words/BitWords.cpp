// Bits and logic.
#include "lib/builder/words/Numbers.h"

namespace stacc::ir {
namespace {

using ast::Primitive;

ValueId combineBits(Builder &b, Op onIntegers, Primitive onBigs, ValueId x, ValueId y) {
  return chooseByWidth(b, x, y, integers(b, onIntegers), bigs(b, onBigs));
}

ValueId shiftInteger(Builder &b, Op op, ValueId x, ValueId count) {
  b.require(b.compare(Comparison::Below, count, b.integer(64)),
            "a shift by {0} is out of range: {word} takes 0 to 63", count);
  return b.integerOp(op, x, count);
}

ValueId shift(Builder &b, Op onInteger, Primitive onBig, ValueId x, ValueId count) {
  return b.chooseByKind(
      x, kind::integer, [&](ValueId integer) { return shiftInteger(b, onInteger, integer, count); },
      [&](ValueId big) {
        b.require(b.compare(Comparison::GreaterOrEqual, count, b.integer(0)),
                  "a shift by {0} is out of range: {word} takes no negative count", count);
        return bigs(b, onBig)(big, count);
      });
}

ValueId logic(Builder &b, Op op, ValueId x, ValueId y) {
  const ValueId left = truthOf(b, x);
  return b.integerOp(op, left, truthOf(b, y));
}

} // namespace

ValueId truthOf(Builder &b, ValueId integer) {
  return b.isFlag(integer) ? integer : b.compare(Comparison::NotEqual, integer, b.integer(0));
}

void lowerBitAnd(Builder &b, Operands x) {
  b.push(combineBits(b, Op::BitAnd, Primitive::BigAnd, x[0], x[1]));
}
void lowerBitOr(Builder &b, Operands x) {
  b.push(combineBits(b, Op::BitOr, Primitive::BigOr, x[0], x[1]));
}
void lowerBitXor(Builder &b, Operands x) {
  b.push(combineBits(b, Op::BitXor, Primitive::BigXor, x[0], x[1]));
}
void lowerBitNot(Builder &b, Operands x) {
  b.push(combineBits(b, Op::BitXor, Primitive::BigXor, x[0], b.integer(-1)));
}

void lowerShiftLeft(Builder &b, Operands x) {
  b.push(shift(b, Op::ShiftLeft, Primitive::BigShiftLeft, x[0], x[1]));
}
void lowerShiftRight(Builder &b, Operands x) {
  b.push(shift(b, Op::ShiftRight, Primitive::BigShiftRight, x[0], x[1]));
}
void lowerShiftRightUnsigned(Builder &b, Operands x) {
  b.push(shiftInteger(b, Op::ShiftRightUnsigned, x[0], x[1]));
}

void lowerTrue(Builder &b, Operands) { b.push(b.flag(true)); }
void lowerFalse(Builder &b, Operands) { b.push(b.flag(false)); }
void lowerAnd(Builder &b, Operands x) { b.push(logic(b, Op::BitAnd, x[0], x[1])); }
void lowerOr(Builder &b, Operands x) { b.push(logic(b, Op::BitOr, x[0], x[1])); }
void lowerXor(Builder &b, Operands x) { b.push(logic(b, Op::BitXor, x[0], x[1])); }
void lowerNot(Builder &b, Operands x) { b.push(b.negate(x[0])); }

} // namespace stacc::ir
