// What all words share: operands checked by signature, and calls of runtime functions.
#include "lib/builder/words/Words.h"

#include <algorithm>
#include <cassert>

namespace stacc::ir {
namespace {

using ast::Lowering;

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
  case 'b':
  case 'g':
    return b.types.admit(ast::kindsOfLetter(result[0]));
  case 'x':
    return b.types.any;
  default:
    return b.types.of(ast::kindsOfLetter(result[0]));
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

/// The checker goes by the same rule, so the two cannot disagree.
[[maybe_unused]] bool givesWhatItDeclares(Builder &b, const ast::Builtin &word, Values operands) {
  if (!b.isReachable() || word.results().empty() || word.results() == "*")
    return true;
  std::vector<Kinds> kinds;
  for (const ValueId operand : operands)
    kinds.push_back(b.typeOf(operand)->kinds);
  return b.typeOf(b.top())->is(ast::resultKinds(word, kinds));
}

} // namespace

void lowerDepth(Builder &b, Operands) { b.push(b.depth()); }
void lowerBind(Builder &b, Operands x) { b.bind(x[0], x[1]); }

void lowerReadLine(Builder &b, Operands) {
  const ValueId hasInput = b.callPrimitive(ast::Primitive::HasInput, {}, b.types.integer);
  b.push(b.callPrimitive(ast::Primitive::NextLine, {}, b.types.string));
  b.push(hasInput);
}

ValueId expect(Builder &b, ValueId value, char letter) {
  const Kinds kinds = ast::kindsOfLetter(letter);
  b.require(b.hasKind(value, kinds), [&] {
    b.fail("{word} expects " + std::string(ast::describeLetter(letter)) + ", found {t0}", value);
  });
  value = b.narrow(value, kinds);
  return letter == 'f' ? asFloat(b, value) : value;
}

std::vector<ValueId> popOperands(Builder &b, const ast::Builtin &word) {
  const std::string_view letters = word.operands();
  std::vector<ValueId> operands = b.popValues(letters.size());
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
  std::vector<ValueId> operands = popOperands(b, word);
  if (!b.isReachable())
    return;
  switch (word.lowering) {
#define INTRINSIC(id, ...)                                                                         \
  case Lowering::id:                                                                               \
    lower##id(b, {operands, &word, isTail});                                                       \
    break;
#include "lib/ast/Words.def"
  default:
    return lowerRuntimeWord(b, word, std::move(operands));
  }
  assert(givesWhatItDeclares(b, word, operands));
}

} // namespace stacc::ir
