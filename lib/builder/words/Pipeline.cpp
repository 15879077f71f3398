#include "lib/builder/words/Pipeline.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

using ast::Lowering;
using ast::Primitive;

// The values that a pipeline carries from round to round.
constexpr size_t accumulatorSlot = 0;
constexpr size_t listSlot = 1;
constexpr size_t slotCount = 2;

bool makesList(Lowering word) {
  return word == Lowering::Map || word == Lowering::Filter || word == Lowering::Scan ||
         word == Lowering::Scan1 || word == Lowering::SortBy;
}

bool stopsEarly(Lowering word) { return word == Lowering::Any || word == Lowering::All; }

bool hasEffects(const Stage &stage) { return stage.conduct.hasEffects; }

void runAlone(Builder &b, Lowering word, Operands x) {
  Pipeline(b, x[0]).run({{word, {x.begin() + 1, x.end()}, b.place(), onOverflowOf(*x.word)}});
}

} // namespace

Pipeline::Pipeline(Builder &b, ValueId sequence)
    : b(b), sequence(sequence), range{b.integer(0), lengthOf(b, sequence)} {}

Pipeline::Pipeline(Builder &b, ValueId sequence, ValueId partner) : Pipeline(b, sequence) {
  this->partner = partner;
  const ValueId other = lengthOf(b, partner);
  range.count = b.select(b.compare(Comparison::Less, other, range.count), other, range.count);
}

bool Pipeline::canFeed(Lowering word) { return word == Lowering::Map || word == Lowering::Filter; }

bool Pipeline::canEnd(Lowering word) {
  return canFeed(word) || stopsEarly(word) || word == Lowering::Each || word == Lowering::Reduce ||
         word == Lowering::Scan || word == Lowering::Sum || word == Lowering::Length;
}

bool Pipeline::isReordered() const {
  if (isCutShort)
    return true;
  // Any number of stages may overflow, since each finishes those before it first.
  const auto earlier = std::span(stages).first(stages.size() - 1);
  const auto acts = [](const Stage &stage) {
    return stage.conduct.hasEffects || stage.conduct.mayOverflow;
  };
  if (stopsEarly(stages.back().word) && std::ranges::any_of(earlier, acts))
    return true;
  const auto acting = std::ranges::find_if(stages, hasEffects);
  return acting != stages.end() && std::ranges::any_of(stages, [&](const Stage &other) {
           return &other != &*acting && (acts(other) || other.conduct.readsVariables);
         });
}

void Pipeline::run(std::vector<Stage> allStages) {
  stages = std::move(allStages);
  firstSlot = b.held().size();
  b.held().resize(firstSlot + slotCount, b.integer(0));
  limit = b.integerOp(Op::Add, range.from, range.count);
  const bool unrolls = shouldUnroll();
  if (unrolls && !filters())
    gathered.emplace();
  b.runAt(stages.back().place, [&] {
    begin();
    const auto body = [&](ValueId index) { runRound({index, stages.size()}); };
    if (unrolls)
      b.unroll(range.from, range.count, body);
    else
      b.loopOver(range.from, limit, roundsFor(b, range.count), body);
    isCutShort = unrolls && !b.isReachable();
    b.settleList(newList);
    if (b.isReachable())
      end();
  });
  b.held().resize(firstSlot);
}

bool Pipeline::shouldUnroll() {
  std::vector<ValueId> code;
  for (const Stage &stage : stages)
    if (!stage.operands.empty())
      code.push_back(stage.operands.back());
  return !stopsEarly(stages.back().word) && b.shouldUnroll(range.count, code);
}

bool Pipeline::filters() const {
  return std::ranges::count(stages, Lowering::Filter, &Stage::word) > 0;
}

void Pipeline::runRound(Round next) {
  const Round outer = std::exchange(round, next);
  feed(0, sourceItem(round.index));
  round = outer;
}

/// Had the stages run one after another, an earlier one would have seen every item before this one
/// could fail, and so its error would come first.
void Pipeline::finishStagesBefore(size_t index) {
  const ValueId from = b.integerOp(Op::Add, round.index, b.integer(1));
  b.onPath(stages.size(),
           [&] { b.loopOver(from, limit, 1, [&](ValueId later) { runRound({later, index}); }); });
}

ValueId Pipeline::sourceItem(ValueId index) {
  if (isReversed) {
    const ValueId last =
        b.integerOp(Op::Add, range.from, b.integerOp(Op::Subtract, range.count, b.integer(1)));
    return b.integerOp(Op::Subtract, last, b.integerOp(Op::Subtract, index, range.from));
  }
  if (!sequence)
    return index;
  if (!partner)
    return itemAt(b, *sequence, index,
                  round.stageCount == stages.size() && !stopsEarly(stages.back().word));
  const ValueId first = itemAt(b, *sequence, index);
  const ValueId second = itemAt(b, *partner, index);
  return b.isReachable() ? b.makeList({first, second}) : Builder::nothing;
}

void Pipeline::begin() {
  const Stage &last = stages.back();
  if (makesList(last.word) && !gathered) {
    const ValueId room = b.integerOp(Op::Add, range.count, b.integer(last.word == Lowering::Scan));
    slot(listSlot) = newList = b.emit(Op::NewList, b.types.listOf(b.types.never), {room});
  }
  ValueId first = b.flag(last.word == Lowering::All);
  if (last.word == Lowering::Reduce || last.word == Lowering::Scan) {
    first = last.operands[0];
  } else if (last.word == Lowering::Reduce1 || last.word == Lowering::Scan1) {
    first = firstItem(b, *sequence);
    // A count that was known must stay so, since the loop may be unrolled.
    const auto count = b.knownInteger(range.count);
    range = {b.integer(1),
             count ? b.integer(*count - 1) : b.integerOp(Op::Subtract, range.count, b.integer(1))};
  }
  slot(accumulatorSlot) = first;
  if (last.word == Lowering::Scan || last.word == Lowering::Scan1)
    collect(first);
}

void Pipeline::observe(Stage &stage, Action code) {
  b.runAt(stage.place, [&] {
    const size_t index = &stage - stages.data();
    const Conduct conduct = b.observe([&] {
      // Beside a stage with effects, no other may overflow.
      if (index == 0 || std::ranges::any_of(stages, hasEffects))
        return code();
      b.precedeOverflows([&] { finishStagesBefore(index); }, code);
    });
    stage.conduct.mayOverflow |= conduct.mayOverflow;
    stage.conduct.hasEffects |= conduct.hasEffects;
    stage.conduct.readsVariables |= conduct.readsVariables;
  });
}

ValueId Pipeline::apply(Stage &stage, Values arguments) {
  ValueId result = Builder::nothing;
  observe(stage, [&] {
    result = b.runForOneValue([&] {
      for (const ValueId argument : arguments)
        b.push(argument);
      b.onPath(&stage - stages.data(), [&] { b.invoke(stage.operands.back()); });
    });
  });
  return result;
}

ValueId Pipeline::test(Stage &stage, ValueId item) {
  ValueId flag = apply(stage, {&item, 1});
  observe(stage, [&] { flag = expect(b, flag, 'i'); });
  return flag;
}

void Pipeline::collect(ValueId item, std::optional<ValueId> onlyIf) {
  if (!b.isReachable())
    return;
  item = b.resolve(item);
  if (gathered)
    return gathered->push_back(item);
  std::vector<ValueId> operands = {slot(listSlot), item};
  if (onlyIf)
    operands.push_back(*onlyIf);
  const Type type = b.types.listOf(b.types.join(b.typeOf(operands[0])->item, b.typeOf(item)));
  slot(listSlot) = b.emit(Op::ListPush, type, std::move(operands), Builder::unsettled(newList));
}

void Pipeline::feed(size_t index, ValueId item) {
  if (!b.isReachable() || index == round.stageCount)
    return;
  Stage &stage = stages[index];
  if (index + 1 == stages.size())
    return finishItem(stage, item);
  if (stage.word == Lowering::Map)
    return feed(index + 1, apply(stage, {&item, 1}));
  b.branch(test(stage, item), [&] { feed(index + 1, item); }, [] {});
}

void Pipeline::finishItem(Stage &stage, ValueId item) {
  ValueId next = slot(accumulatorSlot);
  switch (stage.word) {
  case Lowering::Each:
    return observe(stage, [&] {
      b.noteEffect();
      b.push(item);
      b.invoke(stage.operands[0]);
    });
  case Lowering::Map:
  case Lowering::SortBy:
    return collect(apply(stage, {&item, 1}));
  case Lowering::Filter: {
    const ValueId keeps = test(stage, item);
    // Storing every item and counting only some has no branch to mispredict.
    if (!b.typeOf(b.resolve(item))->isCounted() && b.fires(Optimization::BranchlessFilter))
      return collect(item, keeps);
    return b.branch(keeps, [&] { collect(item); }, [] {});
  }
  case Lowering::Any:
  case Lowering::All: {
    const ValueId truth = truthOf(b, test(stage, item));
    slot(accumulatorSlot) = b.flag(stage.word == Lowering::Any);
    b.leaveUnless(stage.word == Lowering::All ? truth
                                              : b.compare(Comparison::Equal, truth, b.integer(0)));
    next = b.flag(stage.word == Lowering::All);
    break;
  }
  case Lowering::Sum:
    observe(stage,
            [&] { next = addNumbers(b, b.resolve(next), expect(b, item, 'n'), stage.onOverflow); });
    break;
  case Lowering::Length:
    next = b.integerOp(Op::Add, next, b.integer(1));
    break;
  default:
    // While the code runs, the stack is the accumulator's only holder.
    slot(accumulatorSlot) = b.integer(0);
    next = apply(stage, std::array{next, item});
    if (makesList(stage.word))
      collect(next);
  }
  slot(accumulatorSlot) = next;
}

ValueId Pipeline::collected() {
  if (gathered)
    return b.makeList(*gathered);
  const ValueId list = slot(listSlot);
  if (filters())
    return b.callPrimitive(Primitive::ListShrink, {list}, b.typeOf(list));
  if (stages.back().word == Lowering::Map)
    b.learnLength(list, range.count);
  return list;
}

void Pipeline::end() {
  const Lowering word = stages.back().word;
  if (word == Lowering::Each)
    return;
  if (!makesList(word))
    return b.push(slot(accumulatorSlot));
  const ValueId list = collected();
  if (word == Lowering::SortBy)
    return b.push(b.callPrimitive(Primitive::SortByKeys, {*sequence, list},
                                  b.types.resized(b.typeOf(*sequence))));
  if (!canFeed(word))
    return b.push(list);
  const auto asString = [&] {
    const Type item = b.typeOf(list)->item;
    const bool staysString = word == Lowering::Filter || item->is(kind::string);
    const Type text = item->mayBe(kind::string) ? b.types.string : b.types.of(kind::emptyString);
    const Type type = staysString ? b.types.string : b.types.join(text, b.typeOf(list));
    return b.callPrimitive(Primitive::JoinIfStrings, {list}, type);
  };
  const auto asBytes = [&] {
    return b.callRuntime(ast::primitive(Primitive::ToBytes), {list}, b.types.of(kind::bytes),
                         false);
  };
  const bool onlyFilters =
      std::ranges::count(stages, Lowering::Filter, &Stage::word) == std::ssize(stages);
  const auto isFrom = [&](Kinds kinds) {
    return sequence && !partner ? b.hasKind(*sequence, kinds) : b.flag(false);
  };
  b.push(b.choose(isFrom(kind::string), asString, [&] {
    return b.choose(onlyFilters ? isFrom(kind::bytes) : b.flag(false), asBytes,
                    [&] { return list; });
  }));
}

void lowerEach(Builder &b, Operands x) { runAlone(b, Lowering::Each, x); }
void lowerMap(Builder &b, Operands x) { runAlone(b, Lowering::Map, x); }
void lowerFilter(Builder &b, Operands x) { runAlone(b, Lowering::Filter, x); }
void lowerReduce(Builder &b, Operands x) { runAlone(b, Lowering::Reduce, x); }
void lowerReduce1(Builder &b, Operands x) { runAlone(b, Lowering::Reduce1, x); }
void lowerScan(Builder &b, Operands x) { runAlone(b, Lowering::Scan, x); }
void lowerAny(Builder &b, Operands x) { runAlone(b, Lowering::Any, x); }
void lowerAll(Builder &b, Operands x) { runAlone(b, Lowering::All, x); }
void lowerSum(Builder &b, Operands x) { runAlone(b, Lowering::Sum, x); }
void lowerSortBy(Builder &b, Operands x) { runAlone(b, Lowering::SortBy, x); }

void lowerScan1(Builder &b, Operands x) {
  b.branch(
      b.compare(Comparison::Equal, lengthOf(b, x[0]), b.integer(0)),
      [&] { b.push(b.makeList({})); }, [&] { runAlone(b, Lowering::Scan1, x); });
}

} // namespace stacc::ir
