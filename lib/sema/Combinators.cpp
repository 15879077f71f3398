// The built-in words that run code: calls, loops, traversals and `try`.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

namespace stacc::sema {

using namespace ast;

namespace {

/// A loop whose types have not settled by then is walked with nothing known of the stack.
constexpr unsigned maxRounds = 6;

} // namespace

bool Walker::runCombinator(const Builtin &word, const Operands &operands, bool areSound) {
  switch (word.lowering) {
  case Lowering::Call:
    runCode(operands[0]);
    return true;
  case Lowering::If:
    branch(operands[0], operands[1], operands[2]);
    return true;
  case Lowering::When:
    branch(operands[0], operands[1], std::nullopt);
    return true;
  case Lowering::Unless:
    branch(operands[0], std::nullopt, operands[1]);
    return true;
  case Lowering::AndThen:
  case Lowering::OrElse:
    shortCircuit(operands[0], operands[1], word.lowering == Lowering::AndThen);
    return true;
  case Lowering::Match:
    match(operands[0], operands[1]);
    return true;
  case Lowering::Cond:
    cond(operands[0]);
    return true;
  case Lowering::Update:
  case Lowering::UpdateOr:
    update(word, operands, areSound);
    return true;
  case Lowering::Keep:
    flow.push(operands[0]);
    [[fallthrough]];
  case Lowering::Dip:
    runCode(operands[1]);
    flow.push(operands[0]);
    return true;
  case Lowering::Curry:
  case Lowering::Compose:
    flow.push(flow.make(
        {Shape::of(types::block), Value::Known::Block,
         word.lowering == Lowering::Curry ? Program::curriedBlock : Program::composedBlock,
         operands}));
    return true;
  case Lowering::Times:
  case Lowering::For:
    countedLoop(operands);
    return true;
  case Lowering::While:
    whileLoop(operands[0], operands[1]);
    return true;
  case Lowering::Try:
    attempt(operands[0], operands[1]);
    return true;
  case Lowering::Each:
  case Lowering::Map:
  case Lowering::Filter:
  case Lowering::Reduce:
  case Lowering::Reduce1:
  case Lowering::Scan:
  case Lowering::Scan1:
  case Lowering::Any:
  case Lowering::All:
  case Lowering::SortBy:
    traverse(word.lowering, operands);
    return true;
  default:
    return false;
  }
}

/// Leaves the stack as it is after any number of rounds.
void Walker::loop(Probe guard, const Action &round) {
  const Inside body(around, {.conditions = 1, .guard = guard});
  const ValueId firstOfLoop = flow.nextId();
  for (unsigned rounds = 0;; ++rounds) {
    if (rounds == maxRounds)
      flow.loseCount();
    const size_t firstFinding = result.findings.size();
    if (!flow.widen(flow.explore(round), firstOfLoop))
      return;
    if (rounds == maxRounds)
      return flow.loseCount();
    // Only the last walk stands for every round; but what must fail in the first round is certain.
    keepUnconditionalErrors(firstFinding, rounds == 0 ? around.conditions : 0);
  }
}

/// `n code times`, or `from to code for`.
void Walker::countedLoop(const Operands &operands) {
  const bool hasIndex = operands.size() == 3;
  const Value from = hasIndex ? flow[operands[0]] : Value{{}, Value::Known::Integer, 0};
  const Value to = flow[operands[hasIndex ? 1 : 0]];
  if (from.known == Value::Known::Integer && to.known == Value::Known::Integer &&
      from.which >= to.which)
    return;
  loop(std::max(from.shape.probe, to.shape.probe), [&] {
    if (hasIndex)
      flow.push(Shape::of(types::integer));
    runCode(operands.back());
  });
}

ValueId Walker::runTest(ValueId test) {
  runCode(test);
  const ValueId flag = take(1)[0];
  expect(flag, types::integer);
  return flag;
}

void Walker::whileLoop(ValueId test, ValueId body) {
  loop(Probe::None, [&] {
    const ValueId flag = runTest(test);
    if (truthOf(flag) == false)
      flow.kill();
    const Inside guarded(around, {.guard = flow[flag].shape.probe});
    runCode(body);
  });
  if (truthOf(runTest(test)) == true && !flow.isDead()) {
    flow.noteWayOut();
    flow.kill();
  }
}

void Walker::traverse(Lowering lowering, const Operands &operands) {
  const Shape sequence = flow[operands[0]].shape;
  const bool isMistyped = sequence.types.cannotBe(types::sequence);
  const TypeSet kind = isMistyped ? types::sequence : sequence.types.withAnyLength();
  const Shape item = isMistyped ? Shape::unknown() : sequence.item();
  const bool scans = lowering == Lowering::Scan || lowering == Lowering::Scan1;
  const bool folds = scans || lowering == Lowering::Reduce || lowering == Lowering::Reduce1;
  const bool decides = lowering == Lowering::Any || lowering == Lowering::All;
  if (folds)
    flow.push(operands.size() == 3 ? operands[1] : flow.make({item}));

  Shape results;
  if (!item.types.isEmpty()) {
    loop(Probe::None, [&] {
      flow.push(item);
      if (lowering == Lowering::Each)
        return runCode(operands.back());
      runForOneValue(operands.back(), folds ? 2 : 1);
      if (folds || flow.isDead())
        return;
      const ValueId value = flow.pop(1)[0];
      if (decides || lowering == Lowering::Filter)
        expect(value, types::integer);
      results = results | flow[value].shape;
    });
  }

  const Probe probe = std::max(sequence.probe, results.probe);
  if (scans)
    flow.push(flow[flow.pop(1)[0]].shape.inside(types::list).probing(probe));
  else if (decides)
    flow.push(Shape::of(types::integer, probe));
  else if (lowering == Lowering::Map)
    flow.push(results.inside((kind & types::string) | types::list).probing(probe));
  else if (!folds && lowering != Lowering::Each)
    flow.push(item.inside(kind).probing(probe));
}

/// The code must replace the top `handed` values by one, so the depth is known whatever it is.
void Walker::runForOneValue(ValueId code, size_t handed) {
  flow.reveal(handed);
  Stack before = flow.stack();
  runCode(code);
  if (flow.isDead())
    return;
  if (flow.stack().era == before.era) {
    const int left = flow.stack().height() - before.height() + static_cast<int>(handed);
    if (left == 1)
      return flow.reveal(1);
    fail(fmt::format("the code given to {} must leave one value, but {}", wordName(),
                     left < 0 ? fmt::format("takes {} too many", countValues(-left))
                              : fmt::format("leaves {}", left)));
  }
  flow.exchangeStack(std::move(before));
  flow.pop(handed - 1);
  flow.clobber();
}

void Walker::attempt(ValueId body, ValueId handler) {
  Outcome succeeded = flow.explore([&] {
    const Inside tried(around, {.tries = 1});
    Attempt own{around};
    Attempt *outer = std::exchange(attempting, &own);
    const Stack inner = apart([&] { runCode(body); });
    attempting = outer;
    if (own.underflow && site.isWritten)
      warn(Finding::Kind::Trap, own.underflow->span,
           "the body of `try` is sure to underflow: " + own.underflow->message,
           {{"it runs on an empty stack of its own; pass it values through locals or `curry`",
             site.span}});
    if (inner.base != Stack::Base::Nothing)
      flow.loseCount();
    for (const ValueId id : inner.items)
      flow.push(id);
  });
  Outcome failed = flow.explore([&] {
    const Inside handling(around, {.conditions = 1});
    flow.push(Shape::of(types::any));
    runCode(handler);
  });
  flow.join(std::move(succeeded), std::move(failed), Probe::Type);
}

} // namespace stacc::sema
