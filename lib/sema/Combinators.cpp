// The built-in words that run code: branches, loops, traversals and `try`.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

namespace stacc::sema {

using namespace ast;

namespace {

/// A loop whose types have not settled by then is walked with nothing known of the stack.
constexpr unsigned maxRounds = 6;

/// Adds to a counter for as long as it lives.
class Raised {
public:
  explicit Raised(unsigned &counter, bool applies = true) : counter(counter), amount(applies) {
    counter += amount;
  }
  Raised(const Raised &) = delete;
  Raised &operator=(const Raised &) = delete;
  ~Raised() { counter -= amount; }

private:
  unsigned &counter;
  unsigned amount;
};

} // namespace

bool Walker::runCombinator(const Builtin &word, const Operands &operands) {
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

std::optional<bool> Walker::truthOf(ValueId flag) const {
  if (flow[flag].known != Value::Known::Integer)
    return std::nullopt;
  return flow[flag].which != 0;
}

void Walker::branch(ValueId flag, std::optional<ValueId> ifTrue, std::optional<ValueId> ifFalse) {
  const std::optional<bool> truth = truthOf(flag);
  const bool isProbe = flow[flag].shape.isProbe;
  const auto follow = [&](std::optional<ValueId> code, bool side) {
    const Raised conditional(conditions, !truth);
    const Raised excused(excuses, truth ? *truth != side : isProbe);
    return flow.explore([&] {
      if (code)
        runCode(*code);
    });
  };
  Outcome outcomes[] = {follow(ifTrue, true), follow(ifFalse, false)};
  warnOfUnequalBranches(outcomes, {ifTrue, ifFalse});
  if (truth)
    flow.adopt(std::move(outcomes[*truth ? 0 : 1]));
  else
    flow.join(std::move(outcomes[0]), std::move(outcomes[1]), isProbe);
}

void Walker::warnOfUnequalBranches(const Outcome (&outcomes)[2],
                                   const std::optional<ValueId> (&branches)[2]) {
  const Stack &start = flow.stack();
  // Leaving more or fewer values is how a list is built.
  if (openLists > 0 || outcomes[0].path.stack.height() == outcomes[1].path.stack.height())
    return;
  for (const Outcome &outcome : outcomes)
    if (outcome.path.isDead || outcome.path.stack.era != start.era)
      return;

  std::vector<Note> notes;
  for (size_t side = 0; side < 2; ++side) {
    const Stack &end = outcomes[side].path.stack;
    Summary effect;
    effect.ending = Summary::Ending::Known;
    effect.inputs.resize(static_cast<size_t>(start.height() - end.lowest));
    for (size_t depth = 0; depth < std::min(effect.inputs.size(), start.items.size()); ++depth)
      effect.inputs[depth].accepted = flow.shapeIn(outcomes[side], flow.peek(depth)).types;
    for (const ValueId id : std::span(end.items).last(end.height() - end.lowest))
      effect.outputs.push_back({flow.shapeIn(outcomes[side], id), std::nullopt});

    Note &note = notes.emplace_back(Note{fmt::format(
        "if the flag is {}, the effect is {}", side == 0 ? "true" : "false", effect.describe())});
    if (branches[side] && flow[*branches[side]].known == Value::Known::Block)
      note.span = program.blocks[static_cast<BlockId>(flow[*branches[side]].which)].span;
  }
  warn(fmt::format("the branches of {} have unequal effects", wordName()), notes);
}

/// Leaves the stack as it is after any number of rounds.
void Walker::loop(bool isProbed, const Action &round) {
  const Raised conditional(conditions);
  const Raised excused(excuses, isProbed);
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
    keepUnconditionalErrors(firstFinding, rounds == 0 ? conditions : 0);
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
  loop(from.shape.isProbe || to.shape.isProbe, [&] {
    if (hasIndex)
      flow.push(Shape::of(types::integer));
    runCode(operands.back());
  });
}

void Walker::whileLoop(ValueId test, ValueId body) {
  const auto runTest = [&] {
    runCode(test);
    const ValueId flag = take(1)[0];
    expect(flag, types::integer);
    return flag;
  };
  loop(false, [&] {
    const ValueId flag = runTest();
    if (truthOf(flag) == false)
      flow.kill();
    const Raised excused(excuses, flow[flag].shape.isProbe);
    runCode(body);
  });
  if (truthOf(runTest()) == true && !flow.isDead()) {
    flow.noteWayOut();
    flow.kill();
  }
}

void Walker::traverse(Lowering lowering, const Operands &operands) {
  const Shape sequence = flow[operands[0]].shape;
  const bool isMistyped = sequence.types.cannotBe(types::sequence);
  const Shape item = isMistyped ? Shape::unknown() : sequence.item();
  const bool scans = lowering == Lowering::Scan || lowering == Lowering::Scan1;
  const bool folds = scans || lowering == Lowering::Reduce || lowering == Lowering::Reduce1;
  const bool decides = lowering == Lowering::Any || lowering == Lowering::All;
  if (folds)
    flow.push(operands.size() == 3 ? operands[1] : flow.make({item}));

  Shape results;
  if (!item.types.isEmpty()) {
    loop(false, [&] {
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

  const bool isProbe = sequence.isProbe || results.isProbe;
  const TypeSet kind = isMistyped ? types::sequence : sequence.types;
  if (scans)
    flow.push(Shape{types::list, flow.typesOf(flow.pop(1)[0]), isProbe});
  else if (decides)
    flow.push(Shape{types::integer, {}, isProbe});
  else if (lowering == Lowering::Map)
    flow.push(Shape{kind | types::list, results.types, isProbe});
  else if (!folds && lowering != Lowering::Each)
    flow.push(Shape{kind, item.types, isProbe});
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
    const Raised tried(openTries);
    const Raised excused(excuses);
    const Stack inner = apart([&] { runCode(body); });
    if (inner.base != Stack::Base::Nothing)
      flow.loseCount();
    for (const ValueId id : inner.items)
      flow.push(id);
  });
  Outcome failed = flow.explore([&] {
    const Raised conditional(conditions);
    flow.push(Shape::of(types::any));
    runCode(handler);
  });
  flow.join(std::move(succeeded), std::move(failed), true);
}

} // namespace stacc::sema
