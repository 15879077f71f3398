// What all words share: operands checked by signature, and calls of runtime functions.
#include "lib/builder/words/Words.h"

#include <algorithm>
#include <cassert>

namespace stacc::ir {
namespace {

using ast::Lowering;

std::string_view describeExpected(Kinds kinds) {
  switch (kinds) {
  case kind::integer:
    return "an integer";
  case kind::number:
    return "a number";
  case kind::string:
    return "a string";
  case kind::list:
    return "a list";
  case kind::dict:
    return "a dict";
  case kind::sequence:
    return "a list or a string";
  case kind::code:
    return "a block or an ident";
  case kind::ident:
    return "an ident";
  default:
    return "a list, a string or a dict";
  }
}

Type resultType(Builder &b, std::string_view result, Values operands) {
  if (result.empty())
    return nullptr;
  if (result[0] >= '1' && result[0] <= '9')
    return b.types.resized(b.typeOf(operands[result[0] - '1']));
  switch (result[0]) {
  case '[':
    return b.types.listOf(resultType(b, result.substr(1), operands));
  case 'f':
    return b.types.floating;
  case 'h':
    return b.types.character;
  case 'x':
    return b.types.any;
  default:
    return b.types.of(kindsOfLetter(result[0]));
  }
}

void lowerRuntimeWord(Builder &b, const ast::Builtin &word, std::vector<ValueId> operands) {
  const Type result = resultType(b, word.results(), operands);
  // An operand may come back in a result of unknown type, or later from the runtime's own state.
  const bool isOpaque = (word.traits & (ast::Effect | ast::NoReturn | ast::ChangesStack)) ||
                        (result && (result->deepKinds & kind::code));
  if (isOpaque)
    for (const ValueId operand : operands)
      b.types.lose(b.typeOf(operand));
  const ValueId value = b.callRuntime(word, std::move(operands), result);
  if (result)
    b.push(value);
}

/// `drop` after an integer literal skips in a sequence beneath it, if there is one.
void lowerDropOrSkip(Builder &b) {
  const ValueId count = b.pop();
  b.branch(
      b.holds(1),
      [&] {
        b.push(b.chooseByKind(
            b.pop(), kind::sequence,
            [&](ValueId sequence) { return skipItems(b, sequence, expect(b, count, 'i')); },
            [](ValueId other) { return other; }));
      },
      [] {});
}

bool lowerOtherWord(Builder &b, Lowering word, Values operands) {
  switch (word) {
  case Lowering::Depth:
    b.push(b.depth());
    return true;
  case Lowering::Bind:
    b.bind(operands[0], operands[1]);
    return true;
  case Lowering::TypeName:
    b.push(b.typeName(operands[0]));
    return true;
  case Lowering::ReadLine: {
    const ValueId hasInput = b.callPrimitive(ast::Primitive::HasInput, {}, b.types.integer);
    b.push(b.callPrimitive(ast::Primitive::NextLine, {}, b.types.string));
    b.push(hasInput);
    return true;
  }
  default:
    return false;
  }
}

} // namespace

ValueId expect(Builder &b, ValueId value, char letter) {
  const Kinds kinds = kindsOfLetter(letter);
  b.require(b.hasKind(value, kinds), [&] {
    b.fail("{word} expects " + std::string(describeExpected(kinds)) + ", found {t0}", value);
  });
  value = b.narrow(value, kinds);
  return letter == 'f' ? b.toFloat(value) : value;
}

std::vector<ValueId> popOperands(Builder &b, const ast::Builtin &word) {
  const std::string_view letters = word.operands();
  std::vector<ValueId> operands = b.pop(letters.size());
  for (size_t i = 0; i < operands.size(); ++i)
    operands[i] = expect(b, operands[i], letters[i]);
  return operands;
}

ValueId areBoth(Builder &b, ValueId x, ValueId y, Kinds kinds) {
  if (!b.typeOf(b.resolve(x))->mayBe(kinds) || !b.typeOf(b.resolve(y))->mayBe(kinds))
    return b.flag(false);
  const ValueId first = b.hasKind(x, kinds);
  return b.integerOp(Op::BitAnd, first, b.hasKind(y, kinds));
}

void lowerWord(Builder &b, const ast::Builtin &word, bool isTail) {
  if (word.lowering == Lowering::Shuffle)
    return b.shuffle(word);
  if (word.lowering == Lowering::DropOrSkip)
    return lowerDropOrSkip(b);
  std::vector<ValueId> operands = popOperands(b, word);
  if (!b.isReachable())
    return;
  if (word.lowering == Lowering::Runtime)
    return lowerRuntimeWord(b, word, std::move(operands));
  [[maybe_unused]] const bool wasLowered = lowerNumberWord(b, word.lowering, operands) ||
                                           lowerComparisonWord(b, word.lowering, operands) ||
                                           lowerContainerWord(b, word.lowering, operands) ||
                                           lowerControlWord(b, word.lowering, operands, isTail) ||
                                           lowerSequenceLoop(b, word.lowering, operands) ||
                                           lowerOtherWord(b, word.lowering, operands);
  assert(wasLowered && "an intrinsic with no lowering");
}

} // namespace stacc::ir
