// The built-in words that run no code: what they ask of their operands, and what they give. Most
// of that is in their signatures; this file adds how the types depend on one another.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace stacc::sema {

using namespace ast;

namespace {

/// The types that can be added to, or ordered against, one of these.
TypeSet alikeTypes(TypeSet set) {
  return (set & types::sequence) | (set.mayBe(types::number) ? types::number : TypeSet());
}

TypeSet arithmeticResult(TypeSet a, TypeSet b) {
  const bool hasFloat = (a | b).mayBe(types::floating);
  return (a & b & (types::integer | types::sequence)) | (hasFloat ? types::floating : TypeSet());
}

/// The first result that a signature's results spell, which is then removed from them.
Shape takeResult(std::string_view &results) {
  const bool isList = results[0] == '[';
  const char letter = results[isList ? 1 : 0];
  results.remove_prefix(isList ? 3 : 1);
  const TypeSet set = letter == 'f' ? types::floating : typesOfLetter(letter);
  return isList ? Shape{types::list, set} : Shape::of(set);
}

} // namespace

void Walker::runBuiltin(const Builtin &word, const Node *node) {
  const Operands operands = take(word.operands().size());
  if (word.lowering == Lowering::Shuffle)
    return shuffle(word, operands);
  // Whether it skips or drops, the value beneath keeps its type.
  if (word.lowering == Lowering::DropOrSkip)
    return;

  const bool areSound = checkOperands(word, operands);
  if (flow.isDead() || runCombinator(word, operands))
    return;
  if (word.lowering == Lowering::Bind)
    return bind(operands, node);

  if (word.traits & NoReturn) {
    leave();
    return flow.kill();
  }
  if (word.results() == "*") {
    bindings.distrustVariables();
    return runUnknownCode();
  }
  if (&word == findCoreWord("clear"))
    flow.exchangeStack(flow.newStack(Stack::Base::Nothing));
  else if (word.traits & ChangesStack)
    flow.loseCount();
  hasEffects |= (word.traits & Effect) || word.lowering == Lowering::ReadLine;
  pushResults(word, operands, areSound);
  if (word.results().size() == 1 && !(word.traits & Effect))
    justComputed = flow.peek(0);
}

void Walker::shuffle(const Builtin &word, const Operands &operands) {
  for (const char letter : word.results())
    flow.push(operands[word.operands().find(letter)]);
}

void Walker::bind(const Operands &operands, const Node *node) {
  hasEffects = true;
  const Bindings::Store *store = node ? bindings.findStore(*node) : nullptr;
  if (!store)
    return;
  if (bindings.record(*store, flow[operands[0]].shape))
    result.variablesWidened.insert(store->name);
  if (store->topLevelIndex && now.isExact)
    now = bindings.timeAfter(*store);
}

bool Walker::checkOperands(const Builtin &word, const Operands &operands) {
  for (size_t i = 0; i < operands.size(); ++i)
    if (!expect(operands[i], typesOfLetter(word.operands()[i])))
      return false;

  switch (word.lowering) {
  case Lowering::Add:
  case Lowering::Minimum:
  case Lowering::Maximum:
  case Lowering::Less:
  case Lowering::LessOrEqual:
  case Lowering::Greater:
  case Lowering::GreaterOrEqual:
    return checkAlike(operands);
  case Lowering::Equal:
  case Lowering::NotEqual:
    if (!flow.typesOf(operands[0]).is(types::block) || !flow.typesOf(operands[1]).is(types::block))
      return true;
    fail(wordName() + " expects values that can be compared, found two blocks");
    return false;
  case Lowering::ToInteger:
  case Lowering::ToFloat:
    return expect(operands[0], types::number | types::string);
  default:
    return checkItemOperands(word, operands);
  }
}

bool Walker::checkAlike(const Operands &operands) {
  const TypeSet a = flow.typesOf(operands[0]);
  const TypeSet b = flow.typesOf(operands[1]);
  const TypeSet common = alikeTypes(a) & alikeTypes(b);
  if (common.isEmpty() && !a.isEmpty() && !b.isEmpty()) {
    fail(fmt::format("{} expects two numbers, two strings or two lists, found {} and {}",
                     wordName(), a.phrase(), b.phrase()));
    return false;
  }
  flow.narrow(operands[0], common);
  flow.narrow(operands[1], common);
  return true;
}

/// Positions, keys and items must suit the container that comes first.
bool Walker::checkItemOperands(const Builtin &word, const Operands &operands) {
  const auto checkItem = [&] {
    return !flow.typesOf(operands[0]).is(types::string) || expect(operands.back(), types::string);
  };
  const auto checkKey = [&] {
    return expect(operands[1],
                  flow.typesOf(operands[0]).cannotBe(types::dict) ? types::integer : types::key);
  };
  switch (word.lowering) {
  case Lowering::At:
  case Lowering::Has:
  case Lowering::AtOr:
  case Lowering::Remove:
    return checkKey();
  case Lowering::Set:
    return checkKey() && checkItem();
  case Lowering::Append:
  case Lowering::Prepend:
  case Lowering::Insert:
    return checkItem();
  default:
    return (&word != findCoreWord("find") && &word != findCoreWord("count")) || checkItem();
  }
}

void Walker::pushResults(const Builtin &word, const Operands &operands, bool areSound) {
  const bool isProbe =
      word.lowering == Lowering::Depth || word.lowering == Lowering::TypeName ||
      std::ranges::any_of(operands, [&](ValueId id) { return flow[id].shape.isProbe; });
  if (const std::optional<int64_t> constant = fold(word, operands))
    return pushInteger(*constant, isProbe);

  for (std::string_view results = word.results(); !results.empty();) {
    const char letter = results[0];
    Shape shape = takeResult(results);
    if (areSound && std::isdigit(static_cast<unsigned char>(letter)))
      shape = flow[operands[static_cast<size_t>(letter - '1')]].shape;
    else if (areSound)
      shape = resultShape(word, operands, shape);
    shape.isProbe = isProbe;
    flow.push(shape);
  }
}

Shape Walker::resultShape(const Builtin &word, const Operands &operands, Shape declared) const {
  if (operands.empty())
    return declared;
  const Shape first = flow[operands[0]].shape;
  const Shape last = flow[operands.back()].shape;
  switch (word.lowering) {
  case Lowering::Add:
  case Lowering::Subtract:
  case Lowering::Multiply:
  case Lowering::Divide:
  case Lowering::Remainder:
  case Lowering::DivMod:
  case Lowering::Increment:
  case Lowering::Decrement:
  case Lowering::Negate:
  case Lowering::Absolute:
    return {arithmeticResult(first.types, last.types), first.items | last.items};
  case Lowering::Minimum:
  case Lowering::Maximum:
    return first | last;
  case Lowering::At:
  case Lowering::First:
  case Lowering::Last:
    return first.item();
  case Lowering::Take:
  case Lowering::Skip:
    return first;
  case Lowering::Set:
  case Lowering::Append:
  case Lowering::Prepend:
  case Lowering::Insert:
    return {first.types, first.items | last.types};
  case Lowering::Fill:
    return {types::list, last.types};
  case Lowering::Sum:
    return Shape::of(types::integer | (first.items & types::floating));
  default:
    return declared;
  }
}

/// Only flags are worked out, to tell which branches can never run.
std::optional<int64_t> Walker::fold(const Builtin &word, const Operands &operands) const {
  if (!std::ranges::all_of(operands,
                           [&](ValueId id) { return flow[id].known == Value::Known::Integer; }))
    return std::nullopt;
  const int64_t a = operands.empty() ? 0 : flow[operands[0]].which;
  const int64_t b = operands.empty() ? 0 : flow[operands.back()].which;
  const auto flag = [](bool holds) { return holds ? -1 : 0; };
  switch (word.lowering) {
  case Lowering::True:
    return flag(true);
  case Lowering::False:
    return flag(false);
  case Lowering::Not:
    return flag(a == 0);
  case Lowering::And:
    return flag(a != 0 && b != 0);
  case Lowering::Or:
    return flag(a != 0 || b != 0);
  case Lowering::Equal:
    return flag(a == b);
  case Lowering::NotEqual:
    return flag(a != b);
  case Lowering::Less:
    return flag(a < b);
  case Lowering::LessOrEqual:
    return flag(a <= b);
  case Lowering::Greater:
    return flag(a > b);
  case Lowering::GreaterOrEqual:
    return flag(a >= b);
  default:
    return std::nullopt;
  }
}

/// Nobody computes a number only to discard it, but only a literal makes `drop` skip.
void Walker::checkDrop(const Node &previous) {
  if (flow.stack().items.size() < 2 || flow.peek(0) != justComputed)
    return;
  const TypeSet top = flow.typesOf(flow.peek(0));
  const TypeSet beneath = flow.typesOf(flow.peek(1));
  const bool isSuspect = previous.kind == NodeKind::Local
                             ? top.mayBe(types::integer) && beneath.mayBe(types::sequence)
                             : top.is(types::number) && beneath.is(types::sequence | types::dict) &&
                                   beneath.mayBe(types::sequence);
  if (isSuspect)
    warn("`drop` discards the number that was just computed; did you mean `skip`?",
         {{"`drop` skips items only directly after an integer literal"}});
}

} // namespace stacc::sema
