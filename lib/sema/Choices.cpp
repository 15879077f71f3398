// The built-in words that choose which code to run.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::sema {

using namespace ast;

namespace {

/// The types of the values that can be `=` to one of these.
TypeSet equalTypes(TypeSet set) {
  if (set.isEmpty())
    return types::any;
  return set.mayBe(types::number) ? set | types::number : set;
}

} // namespace

std::optional<bool> Walker::truthOf(ValueId flag) const {
  const Value &value = flow[flag];
  if (value.known == Value::Known::Integer)
    return value.which != 0;
  if (value.known != Value::Known::RecordTest)
    return std::nullopt;
  const TypeSet tested = flow.typesOf(value.parts[0]);
  if (tested.cannotBe(TypeSet::record(value.id())))
    return false;
  return records.onlyTypeIn(tested) ? std::optional(true) : std::nullopt;
}

Walker::Sides Walker::split(ValueId flag, const Action &ifTrue, const Action &ifFalse) {
  const std::optional<bool> truth = truthOf(flag);
  const Value &value = flow[flag];
  const bool testsRecord = value.known == Value::Known::RecordTest;
  // Each side of such a test knows its outcome, so the test itself excuses nothing.
  const Probe guard = truth ? Probe::None : flow[testsRecord ? value.parts[0] : flag].shape.probe;
  const auto follow = [&](const Action &action, bool side) {
    const Inside guarded(
        around, {.conditions = truth ? 0U : 1U, .guard = guard, .isRuledOut = truth == !side});
    return flow.explore([&] {
      const TypeSet record = TypeSet::record(value.id());
      if (testsRecord && (side || value.id() < TypeSet::otherRecords))
        flow.narrow(value.parts[0], side ? record : types::any - record);
      action();
    });
  };
  return {follow(ifTrue, true), follow(ifFalse, false)};
}

void Walker::merge(ValueId flag, Sides sides) {
  if (const std::optional<bool> truth = truthOf(flag))
    flow.adopt(std::move(sides[*truth ? 0 : 1]));
  else
    flow.join(std::move(sides[0]), std::move(sides[1]), flow[flag].shape.probe);
}

void Walker::branch(ValueId flag, std::optional<ValueId> ifTrue, std::optional<ValueId> ifFalse) {
  const auto running = [&](const std::optional<ValueId> &code) {
    return [this, &code] {
      if (code)
        runCode(*code);
    };
  };
  Sides sides = split(flag, running(ifTrue), running(ifFalse));
  if (sides[0].path.stack.height() != sides[1].path.stack.height()) {
    const Arm arms[] = {{"if the flag is true", ifTrue, flow.stack(), sides[0]},
                        {"if the flag is false", ifFalse, flow.stack(), sides[1]}};
    warnOfUnequalArms(arms, "branches");
  }
  merge(flag, std::move(sides));
}

void Walker::shortCircuit(ValueId flag, ValueId code, bool runsIfTrue) {
  const ValueId answer = flow.make({Shape::of(types::integer, flow[flag].shape.probe),
                                    Value::Known::Integer, runsIfTrue ? 0 : -1});
  const Action run = [&] { runCode(code); };
  const Action skip = [&] { flow.push(answer); };
  Sides sides = split(flag, runsIfTrue ? run : skip, runsIfTrue ? skip : run);
  const Arm arms[] = {{"if the code runs", code, flow.stack(), sides[runsIfTrue ? 0 : 1]},
                      {"if it does not", std::nullopt, flow.stack(), sides[runsIfTrue ? 1 : 0]}};
  warnOfUnequalArms(arms, "branches");
  merge(flag, std::move(sides));
}

struct Walker::Case {
  ValueId code;
  /// What the subject is, if this case is taken.
  TypeSet subject;
  bool isPossible = true;
  /// Its code gets the fields of this type, or the subject itself, or else nothing.
  std::optional<RecordId> record = {};
  bool isDefault = false;
  /// The subject may be a record of the key's name or the key itself, and the code can be meant for
  /// only one of the two.
  bool isDoubtful = false;
};

/// None if it is not known what each code gets. An ident fits a record of that name, and also
/// itself, but then the code gets no fields.
std::optional<std::vector<Walker::Case>> Walker::readCases(ValueId subject, ValueId cases) const {
  if (flow[cases].known != Value::Known::List)
    return std::nullopt;
  const Operands &items = flow[cases].parts;
  const Value &value = flow[subject];
  const auto identityOf = [&](const Value &known) {
    return known.known == Value::Known::Ident ? program.names[known.id()].symbol : known.which;
  };
  const TypeSet all = value.shape.types.isEmpty() ? types::any : value.shape.types;
  TypeSet left = all;

  std::vector<Case> found;
  for (size_t at = 0; at + 1 < items.size(); at += 2) {
    const Value &key = flow[items[at]];
    const bool isIdent = key.known == Value::Known::Ident;
    if (!isIdent && key.shape.types.mayBe(types::ident) && all.mayBe(types::record) &&
        !program.records.empty())
      return std::nullopt;
    const std::span<const RecordId> named =
        isIdent ? records.named(key.id()) : std::span<const RecordId>();
    const bool mayBeKey = isIdent && all.mayBe(types::ident) &&
                          (bindings.mayBeData(key.id()) || !all.mayBe(types::record));
    const bool isDoubtful =
        mayBeKey && all.mayBe(types::record) && std::ranges::any_of(named, [&](RecordId type) {
          return !program.records[type].fields.empty();
        });
    if (!mayBeKey || all.mayBe(types::record)) {
      for (const RecordId type : named) {
        const TypeSet record = TypeSet::record(type);
        found.push_back({items[at + 1], record, left.mayBe(record), type, false, isDoubtful});
        if (type < TypeSet::otherRecords)
          left = left - record;
      }
    }
    if (!named.empty() && !mayBeKey)
      continue;
    const bool isDecided =
        key.known == value.known && (isIdent || key.known == Value::Known::Integer);
    const TypeSet equal = equalTypes(key.shape.types);
    const bool isPossible =
        left.mayBe(equal) && (!isDecided || identityOf(key) == identityOf(value));
    found.push_back({items[at + 1], equal, isPossible, std::nullopt, false, isDoubtful});
    if (isDecided && isPossible)
      left = {};
  }
  if (items.size() % 2 == 1)
    found.push_back({items.back(), left, !left.isEmpty(), std::nullopt, true});
  return found;
}

void Walker::match(ValueId subject, ValueId cases) {
  const std::optional<std::vector<Case>> all = readCases(subject, cases);
  if (!all || all->empty())
    return skipArms(flow[cases].known == Value::Known::List ? flow[cases].parts : Operands());
  const TypeSet found = flow.typesOf(subject);
  const auto possible = std::ranges::count_if(*all, &Case::isPossible);
  const Probe guard = std::max(flow[subject].shape.probe, flow[cases].shape.probe);
  Probe told = guard;

  std::vector<Arm> arms;
  flow.push(subject);
  for (const Case &option : *all) {
    if (option.record)
      told = std::max(told, all->back().isDefault ? Probe::Type : Probe::Layout);
    const bool isCertain = possible == 1 && (option.isDefault || records.onlyTypeIn(found));
    const Inside guarded(around, {.conditions = isCertain ? 0U : 1U,
                                  .guard = option.isDoubtful ? Probe::Type : guard,
                                  .isRuledOut = !option.isPossible});
    Outcome outcome = flow.explore([&] {
      flow.narrow(subject, option.subject);
      if (!option.isDefault)
        flow.pop(1);
      if (option.record)
        pushFields(subject, *option.record);
      expect(option.code, types::code);
      runCode(option.code);
    });
    arms.push_back({"with this arm", option.code, flow.stack(), std::move(outcome)});
  }
  if (std::ranges::none_of(*all, &Case::isDoubtful))
    warnOfUnequalArms(arms, "arms");

  std::optional<Outcome> joined;
  for (size_t i = 0; i < arms.size(); ++i) {
    if (!(*all)[i].isPossible)
      continue;
    Outcome &next = arms[i].outcome;
    joined = joined ? flow.explore([&] { flow.join(std::move(*joined), std::move(next), told); })
                    : std::move(next);
  }
  if (joined)
    return flow.adopt(std::move(*joined));
  const bool isKnown = flow[subject].known == Value::Known::Integer;
  fail(fmt::format("no case: no key of {} fits {}", wordName(),
                   isKnown ? std::to_string(flow[subject].which) : found.phrase(program)),
       {}, Probe::Layout);
  flow.loseCount();
}

void Walker::cond(ValueId clauses) {
  if (flow[clauses].known != Value::Known::List)
    return runUnknownCode();
  std::vector<Arm> arms;
  runClauses(flow[clauses].parts, arms);
  warnOfUnequalArms(arms, "arms");
}

void Walker::runClauses(std::span<const ValueId> clauses, std::vector<Arm> &arms) {
  const auto runArm = [&](std::optional<ValueId> code) {
    Outcome outcome = flow.explore([&] {
      if (code && expect(*code, types::code))
        runCode(*code);
      else if (code)
        runUnknownCode();
    });
    arms.push_back({code ? "with this arm" : "if no test holds", code, flow.stack(), outcome});
    flow.adopt(std::move(outcome));
  };
  if (clauses.size() < 2)
    return runArm(clauses.empty() ? std::nullopt : std::optional(clauses[0]));
  if (active.size() >= maxActiveBlocks)
    return skipArms(clauses);

  expect(clauses[0], types::code);
  const ValueId flag = runTest(clauses[0]);
  if (flow.isDead())
    return;
  // After a last test such as `[ true ]`, doing nothing is not one of the arms.
  const bool isLast = clauses.size() == 2 && truthOf(flag) == true;
  active.push_back(active.back());
  merge(flag, split(
                  flag, [&] { runArm(clauses[1]); },
                  [&] {
                    if (!isLast)
                      runClauses(clauses.subspan(2), arms);
                  }));
  active.pop_back();
}

void Walker::skipArms(std::span<const ValueId> arms) {
  for (const ValueId arm : arms)
    if (flow[arm].known == Value::Known::Block)
      skipBlock(flow[arm].id());
  runUnknownCode();
}

/// Names the first arm that can be measured, and the first that differs from it.
void Walker::warnOfUnequalArms(std::span<const Arm> arms, std::string_view noun) {
  // Leaving more or fewer values is how a list is built.
  if (around.lists > 0 || !site.isWritten)
    return;
  const auto isMeasured = [](const Arm &arm) {
    return !arm.outcome.path.isDead && arm.outcome.path.stack.era == arm.start.era;
  };
  const auto first = std::ranges::find_if(arms, isMeasured);
  const auto other = std::find_if(first, arms.end(), [&](const Arm &arm) {
    return isMeasured(arm) && arm.start.era == first->start.era &&
           arm.outcome.path.stack.height() != first->outcome.path.stack.height();
  });
  if (other == arms.end())
    return;

  std::vector<Note> notes;
  for (const Arm *arm : {&*first, &*other}) {
    Note &note = notes.emplace_back(
        Note{fmt::format("{}, the effect is {}", arm->label, effectOf(*arm).describe(program))});
    if (arm->code && flow[*arm->code].known == Value::Known::Block)
      note.span = program.blocks[flow[*arm->code].id()].span;
  }
  warn(Finding::Kind::Uneven, site.span,
       fmt::format("the {} of {} have unequal effects", noun, wordName()), notes);
}

Summary Walker::effectOf(const Arm &arm) const {
  const Stack &end = arm.outcome.path.stack;
  Summary effect;
  effect.ending = Summary::Ending::Known;
  effect.inputs.resize(static_cast<size_t>(arm.start.height() - end.lowest));
  const std::vector<ValueId> &before = arm.start.items;
  for (size_t depth = 0; depth < std::min(effect.inputs.size(), before.size()); ++depth)
    effect.inputs[depth].accepted =
        flow.shapeIn(arm.outcome, before[before.size() - 1 - depth]).types;
  for (const ValueId id : std::span(end.items).last(end.height() - end.lowest))
    effect.outputs.push_back({flow.shapeIn(arm.outcome, id), std::nullopt});
  return effect;
}

} // namespace stacc::sema
