// Words that run code: conditions, counted loops and the like.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

/// Runs that operand as the word's last act.
auto running(Builder &b, Operands x, size_t operand) {
  return [&b, code = x[operand], isTail = x.isTail] { b.invoke(code, isTail); };
}

} // namespace

double roundsFor(const Builder &b, ValueId count) {
  const auto known = b.knownInteger(count);
  return known ? static_cast<double>(static_cast<uint64_t>(*known)) : manyTimes;
}

void lowerCall(Builder &b, Operands x) { running(b, x, 0)(); }
void lowerIf(Builder &b, Operands x) { b.branch(x[0], running(b, x, 1), running(b, x, 2)); }
void lowerWhen(Builder &b, Operands x) {
  b.branch(x[0], running(b, x, 1), [] {});
}
void lowerUnless(Builder &b, Operands x) {
  b.branch(x[0], [] {}, running(b, x, 1));
}

void lowerAndThen(Builder &b, Operands x) {
  b.branch(x[0], running(b, x, 1), [&] { b.push(b.flag(false)); });
}
void lowerOrElse(Builder &b, Operands x) {
  b.branch(x[0], [&] { b.push(b.flag(true)); }, running(b, x, 1));
}

void lowerTimes(Builder &b, Operands x) {
  const ValueId zero = b.integer(0);
  const ValueId count = countBetween(b, zero, x[0]);
  const auto round = [&](ValueId) { b.invoke(x[1]); };
  if (b.shouldUnroll(count, x.last(1)))
    b.unroll(zero, count, round);
  else
    b.loopOver(zero, x[0], roundsFor(b, count), round);
}

void lowerFor(Builder &b, Operands x) {
  const ValueId count = countBetween(b, x[0], x[1]);
  const auto round = [&](ValueId index) {
    b.push(index);
    b.invoke(x[2]);
  };
  if (b.shouldUnroll(count, x.last(1)))
    b.unroll(x[0], count, round);
  else
    b.loopOver(x[0], x[1], roundsFor(b, count), round);
}

void lowerWhile(Builder &b, Operands x) {
  b.noteEffect();
  b.loop(manyTimes, [&] {
    b.onPath(0, [&] { b.invoke(x[0]); });
    b.leaveUnless(expect(b, b.pop(), 'i'));
    b.onPath(1, [&] { b.invoke(x[1]); });
  });
}

void lowerDip(Builder &b, Operands x) {
  b.invoke(x[1]);
  b.push(x[0]);
}

void lowerKeep(Builder &b, Operands x) {
  b.push(x[0]);
  lowerDip(b, x);
}

void lowerCurry(Builder &b, Operands x) {
  b.push(b.makeClosure(ast::Program::curriedBlock, {x[0], x[1]}));
}

void lowerCompose(Builder &b, Operands x) {
  b.push(b.makeClosure(ast::Program::composedBlock, {x[0], x[1]}));
}

void lowerTry(Builder &b, Operands x) { b.runWithHandler(x[0], x[1]); }

} // namespace stacc::ir
