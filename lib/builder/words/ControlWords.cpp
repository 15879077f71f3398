// Words that run code: conditions, counted loops and the like.
#include "lib/builder/words/Words.h"

namespace stacc::ir {
namespace {

using ast::Lowering;

void loopWhile(Builder &b, ValueId test, ValueId body) {
  b.noteEffect();
  b.loop(manyTimes, [&] {
    b.onPath(0, [&] { b.invoke(test); });
    b.leaveUnless(expect(b, b.pop(), 'i'));
    b.onPath(1, [&] { b.invoke(body); });
  });
}

} // namespace

void loopOver(Builder &b, ValueId from, ValueId to, double rounds,
              const std::function<void(ValueId)> &body) {
  const size_t counter = b.held().size();
  b.held().push_back(from);
  b.loop(rounds, [&] {
    const ValueId index = b.held()[counter];
    b.leaveUnless(b.compare(Comparison::Less, index, to));
    b.held()[counter] = b.emit(Op::Successor, b.types.integer, {index});
    body(index);
  });
  b.held().resize(counter);
}

double roundsFor(const Builder &b, ValueId count) {
  const auto known = b.knownInteger(count);
  return known ? static_cast<double>(static_cast<uint64_t>(*known)) : manyTimes;
}

bool lowerControlWord(Builder &b, Lowering word, Values operands, bool isTail) {
  const auto running = [&](size_t operand) {
    return [&, operand] { b.invoke(operands[operand], isTail); };
  };
  switch (word) {
  case Lowering::Call:
    running(0)();
    return true;
  case Lowering::If:
    b.branch(operands[0], running(1), running(2));
    return true;
  case Lowering::When:
    b.branch(operands[0], running(1), [] {});
    return true;
  case Lowering::Unless:
    b.branch(operands[0], [] {}, running(1));
    return true;
  case Lowering::Times: {
    const ValueId zero = b.integer(0);
    loopOver(b, zero, operands[0], roundsFor(b, countBetween(b, zero, operands[0])),
             [&](ValueId) { b.invoke(operands[1]); });
    return true;
  }
  case Lowering::For: {
    const ValueId count = countBetween(b, operands[0], operands[1]);
    const auto round = [&](ValueId index) {
      b.push(index);
      b.invoke(operands[2]);
    };
    if (b.shouldUnroll(count, operands.last(1)))
      b.unroll(operands[0], count, round);
    else
      loopOver(b, operands[0], operands[1], roundsFor(b, count), round);
    return true;
  }
  case Lowering::While:
    loopWhile(b, operands[0], operands[1]);
    return true;
  case Lowering::Keep:
    b.push(operands[0]);
    [[fallthrough]];
  case Lowering::Dip:
    b.invoke(operands[1]);
    b.push(operands[0]);
    return true;
  case Lowering::Curry:
    b.push(b.makeClosure(ast::Program::curriedBlock, {operands[0], operands[1]}));
    return true;
  case Lowering::Compose:
    b.push(b.makeClosure(ast::Program::composedBlock, {operands[0], operands[1]}));
    return true;
  case Lowering::Try:
    b.runWithHandler(operands[0], operands[1]);
    return true;
  default:
    return false;
  }
}

} // namespace stacc::ir
