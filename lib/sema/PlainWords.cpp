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
  return set.withAnyLength() | (set.mayBe(types::number) ? types::number : TypeSet());
}

bool takesKey(const Builtin &word) {
  return word.lowering == Lowering::At || word.lowering == Lowering::Set ||
         word.lowering == Lowering::Update;
}

} // namespace

void Walker::runBuiltin(const Builtin &word, const Node *node) {
  if (word.lowering == Lowering::Shuffle)
    return shuffle(word);
  const Operands operands = take(word.operands().size());
  // Whether it skips or drops, the value beneath keeps its type, though perhaps not its length.
  if (word.lowering == Lowering::DropOrSkip)
    return forgetLength();

  const bool areSound = checkOperands(word, operands);
  if (flow.isDead() || runCombinator(word, operands, areSound))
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
  if (word.traits & ViewsStack)
    for (const ValueId id : flow.stack().items)
      flow.markUsed(id);
  if (word.traits & ChangesStack && &word == findCoreWord("clear"))
    flow.exchangeStack(flow.newStack(Stack::Base::Nothing));
  else if (word.traits & ChangesStack)
    flow.loseCount();
  hasEffects |= (word.traits & Effect) || word.lowering == Lowering::ReadLine;
  pushResults(word, operands, areSound);
  if (word.results().size() == 1 && !(word.traits & Effect))
    justComputed = flow.peek(0);
}

void Walker::shuffle(const Builtin &word) {
  const size_t count = word.operands().size();
  checkDepth(count);
  flow.need(count);
  const Operands operands = flow.pop(count);
  for (const char letter : word.results())
    flow.push(operands[word.operands().find(letter)]);
}

/// The value on top may be a list that has just been shortened.
void Walker::forgetLength() {
  const Stack &stack = flow.stack();
  if (stack.items.empty()) {
    if (stack.base != Stack::Base::Inputs)
      return;
    // The word may be meant for an empty stack, so this is no proof against a declared effect.
    const auto declared = declaredEffects.find(active.front());
    if (declared != declaredEffects.end() && std::ssize(declared->second.inputs) <= stack.drawn)
      return flow.clobber();
    flow.reveal(1);
  }
  const Shape &top = flow[flow.peek(0)].shape;
  if (!top.types.mayBe(types::list))
    return;
  const Shape shortened{top.types.withAnyLength(), top.items, top.probe};
  flow.pop(1);
  flow.push(shortened);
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
  if (takesKey(word) && !checkField(operands[0], operands[1]))
    return false;
  for (size_t i = 0; i < operands.size(); ++i)
    if (!expect(operands[i], TypeSet::ofLetter(word.operands()[i])))
      return false;

  if (word.lowering == Lowering::Runtime && word.name == ">big")
    return expect(operands[0], types::integer | types::big | types::string);
  switch (word.lowering) {
  case Lowering::Add:
    return checkAlike(operands, types::number | types::sequence);
  case Lowering::Minimum:
  case Lowering::Maximum:
  case Lowering::Less:
  case Lowering::LessOrEqual:
  case Lowering::Greater:
  case Lowering::GreaterOrEqual:
    return checkAlike(operands, types::number | types::sequence | types::record);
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

bool Walker::checkAlike(const Operands &operands, TypeSet allowed) {
  const TypeSet a = flow.typesOf(operands[0]);
  const TypeSet b = flow.typesOf(operands[1]);
  const TypeSet common = alikeTypes(a) & alikeTypes(b) & allowed;
  if (common.isEmpty() && !a.isEmpty() && !b.isEmpty()) {
    fail(fmt::format("{} expects two numbers, two strings or two lists, found {} and {}",
                     wordName(), a.phrase(program), b.phrase(program)));
    return false;
  }
  flow.narrow(operands[0], common);
  flow.narrow(operands[1], common);
  return true;
}

void Walker::pushResults(const Builtin &word, const Operands &operands, bool areSound) {
  const Probe probe = probeOf(word, operands);
  if (const std::optional<int64_t> constant = fold(word, operands))
    return pushInteger(*constant, probe);

  // Each result in turn is the topmost of a word that gives no more.
  Builtin upToResult = word;
  for (size_t end = word.operands().size() + 1; end < word.signature.size();) {
    const char letter = word.signature[end];
    end += 1 + 2 * (word.signature.find_first_not_of('[', end) - end);
    upToResult.signature = word.signature.substr(0, end);
    if (letter == 'e' && areSound)
      flow.push(itemOf(word, operands));
    else
      flow.push(resultShape(upToResult, operands, areSound).probing(probe));
  }
}

Probe Walker::probeOf(const Builtin &word, const Operands &operands) const {
  Probe probe = Probe::None;
  switch (word.lowering) {
  case Lowering::Depth:
  case Lowering::TypeName:
    return Probe::Type;
  case Lowering::Equal:
  case Lowering::NotEqual:
    if (!flow.typesOf(operands[1]).mayBe(types::list | types::record))
      break;
    [[fallthrough]];
  case Lowering::Length:
  case Lowering::Has:
  case Lowering::AtOr:
  case Lowering::Keys:
  case Lowering::Values:
  case Lowering::Entries:
    if (flow.typesOf(operands[0]).mayBe(types::list | types::record))
      probe = Probe::Layout;
    break;
  default:
    break;
  }
  for (const ValueId id : operands)
    probe = std::max(probe, flow[id].shape.probe);
  return probe;
}

/// Of the word's topmost result. After a faulty operand, it is what any operands could give.
Shape Walker::resultShape(const Builtin &word, const Operands &operands, bool areSound) const {
  std::vector<Kinds> kinds;
  kinds.reserve(operands.size());
  for (size_t i = 0; i < operands.size(); ++i)
    kinds.push_back(areSound ? flow.typesOf(operands[i]).kinds()
                             : kindsOfLetter(word.operands()[i]));
  const TypeSet set(resultKinds(word, kinds));
  const std::string_view results = word.results();
  if (results.ends_with(']')) {
    const size_t at = results.find_last_not_of(']');
    Shape shape = Shape::of(results[at] == 'f' ? types::floating : TypeSet::ofLetter(results[at]));
    for (size_t bracket = at + 1; bracket < results.size(); ++bracket)
      shape = shape.inside(types::list);
    return shape;
  }
  if (!areSound || operands.empty())
    return Shape::of(set);

  const Shape &first = flow[operands[0]].shape;
  const Shape &last = flow[operands.back()].shape;
  switch (word.lowering) {
  case Lowering::Set:
    return first | last.inside({});
  case Lowering::Append:
  case Lowering::Prepend:
  case Lowering::Insert:
    return first | last.inside(set);
  case Lowering::Fill:
    return last.inside(set);
  case Lowering::Zip:
    return (first.item() | last.item()).inside(TypeSet::listOfLength(2)).inside(set);
  case Lowering::Entries:
    return Shape::of(TypeSet::listOfLength(2)).inside(set);
  case Lowering::ToList:
    return first.item().inside(set);
  case Lowering::Sum:
    return Shape::of(types::integer | (first.item().types & types::number));
  default:
    break;
  }
  if (results.back() == 'o')
    return first | last;
  if (results.back() == 'a' && set.mayBe(types::list))
    return {set, (first | last).items};
  if (std::isdigit(static_cast<unsigned char>(results.back()))) {
    const Shape &same = flow[operands[static_cast<size_t>(results.back() - '1')]].shape;
    return {same.types.withAnyLength(), same.items};
  }
  return Shape::of(set);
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

} // namespace stacc::sema
