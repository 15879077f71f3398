#include "lib/sema/Walker.h"

#include "lib/library/Index.h"
#include "runtime/host/Hints.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace stacc::sema {

using namespace ast;

namespace {

constexpr size_t maxNotes = 8;

} // namespace

Walker::Inside::Inside(Surroundings &around, const Surroundings &more)
    : around(around), outer(around) {
  around = {outer.conditions + more.conditions, outer.tries + more.tries,
            outer.lists + more.lists,           outer.visits + more.visits,
            std::max(outer.guard, more.guard),  outer.isRuledOut || more.isRuledOut};
}

Analysis Walker::analyze(BlockId id, size_t allowance) {
  maxWork = allowance;
  now = bindings.isTopLevel(id) ? Time{0, true} : bindings.earliestRun(id);
  const bool isWholeProgram = flow.stack().base == Stack::Base::Nothing;
  walk(id);
  if (isWholeProgram)
    checkLeftBlocks();
  flow.limitDepth();
  result.summary = flow.summarize();
  result.summary.mayLeave = mayLeave;
  result.summary.hasEffects = hasEffects;
  result.summary.callsUnknownCode = callsUnknownCode;
  checkSelfCalls();

  const auto declared = declaredEffects.find(id);
  if (loggedFile != SourceSpan::noFile)
    result.stacks =
        recorder.finish(flow, result.summary,
                        declared == declaredEffects.end() ? std::span<const std::string_view>()
                                                          : declared->second.inputs);
  return std::move(result);
}

void Walker::walk(BlockId id) {
  const Block &block = program.blocks[id];
  const Site caller = site;
  const ValueId firstValue = flow.nextId();
  active.push_back(id);
  logStack({block.span.file, block.span.offset, bindings.isTopLevel(id) ? 0U : 1U});
  const Node *previous = nullptr;
  for (const Node &node : block.nodes) {
    if (flow.isDead())
      break;
    site = node.span.isValid() ? Site{node.span, {}, true, around.conditions}
                               : Site{caller.span, {}, false, caller.conditions};
    if (previous && justComputed && node.kind == NodeKind::Word && node.builtin &&
        node.builtin->name == "drop" && !bindings.isEverBound(node.index))
      checkDrop(*previous);
    justComputed.reset();
    // A list of literals, such as the cases of `match`, is followed however long it is.
    if (!onlyPushes(node))
      flow.limitDepth();
    step(node);
    logStack(node.span);
    previous = &node;
    ++result.work;
  }
  checkMissingChoice(id, firstValue);
  justComputed.reset();
  active.pop_back();
  site = caller;
}

void Walker::logStack(SourceSpan after) {
  if (after.isValid() && after.file == loggedFile && around.visits == 0)
    recorder.record(after, flow);
}

void Walker::step(const Node &node) {
  switch (node.kind) {
  case NodeKind::Integer:
    return pushInteger(node.bits);
  case NodeKind::Float:
    return flow.push(Shape::of(types::floating));
  case NodeKind::String:
    return flow.push(Shape::of(types::string));
  case NodeKind::Ident:
    return flow.push(flow.make({Shape::of(types::ident), Value::Known::Ident, node.index}));
  case NodeKind::Block:
    return pushBlock(node.index);
  case NodeKind::List:
    return collectList(node.index);
  case NodeKind::Run:
    return enter(node.index, [&] { walk(node.index); });
  case NodeKind::BindLocals:
    return bindLocals(node);
  case NodeKind::Local:
    justComputed = local(node.index);
    flow.setName(*justComputed, program.locals[node.index]);
    return flow.push(*justComputed);
  case NodeKind::Word:
    return runName(node.index, node.builtin, &node);
  case NodeKind::Fetch:
    return flow.push(Shape::unknown());
  case NodeKind::Builtin:
    return runBuiltin(*node.builtin, &node);
  case NodeKind::MakeRecord:
    return makeRecord(node.index);
  case NodeKind::IsRecord:
    return testRecord(node.index);
  case NodeKind::Unpack:
    return unpack(static_cast<size_t>(node.bits));
  }
}

/// Does an action that walks the block, unless that would take too long.
void Walker::enter(BlockId id, const Action &action) {
  if (active.size() < maxActiveBlocks && (result.work < maxWork || bindings.isTopLevel(id))) {
    action();
    return;
  }
  skipBlock(id);
  runUnknownCode();
}

/// No other walk will see what a block binds, if it runs in place.
void Walker::skipBlock(BlockId id) {
  if (!bindings.runsInPlace(id))
    return;
  bindings.distrustVariables();
  now.isExact = false;
}

void Walker::pushBlock(BlockId id) {
  Operands captures;
  for (const LocalId captured : program.blocks[id].captures)
    captures.push_back(local(captured));
  result.work += captures.size();
  flow.push(flow.make({Shape::of(types::block), Value::Known::Block, id, std::move(captures)}));
}

void Walker::pushInteger(int64_t value, Probe probe) {
  flow.push(flow.make({Shape::of(types::integer, probe), Value::Known::Integer, value}));
}

void Walker::bindLocals(const Node &node) {
  LocalId next = node.index;
  for (const ValueId value : take(static_cast<size_t>(node.bits))) {
    flow.setName(value, program.locals[next]);
    locals[next++] = value;
  }
  result.work += next - node.index;
}

ValueId Walker::local(LocalId id) {
  const auto [entry, isCaptured] = locals.try_emplace(id);
  if (isCaptured)
    entry->second = flow.make({Shape::of(types::any)});
  return entry->second;
}

Stack Walker::apart(const Action &action) {
  Stack outer = flow.exchangeStack(flow.newStack(Stack::Base::Nothing));
  action();
  return flow.exchangeStack(std::move(outer));
}

void Walker::runName(NameId id, const Builtin *builtin, const Node *node) {
  const Name &name = program.names[id];
  site.name = name.spelling;
  result.work += name.fallbacks.size();
  const Meaning meaning = bindings.resolve(id, builtin, now);
  switch (meaning.kind) {
  case Meaning::Kind::Builtin:
    return runBuiltin(*builtin, node);
  case Meaning::Kind::Definition:
    if (meaning.definition == active.front())
      noteSelfCall(id);
    return runDefinition(meaning.definition);
  case Meaning::Kind::Variable:
    result.variablesRead.insert(id);
    result.variablesRead.insert(name.fallbacks.begin(), name.fallbacks.end());
    flow.push(meaning.variable);
    justComputed = flow.peek(0);
    flow.setName(*justComputed, name.spelling);
    return;
  case Meaning::Kind::Unbound:
    failUnbound(id);
    return runUnknownCode();
  case Meaning::Kind::Unknown:
    return runUnknownCode();
  }
}

void Walker::failUnbound(NameId id) {
  const Name &name = program.names[id];
  std::vector<Note> notes;
  if (bindings.isEverBound(id)) {
    if (const Builtin *word = findCoreWord(name.spelling); word && word->traits & Yields)
      notes.push_back({fmt::format("{} is not built in where a file binds it", wordName())});
    return fail(fmt::format("undefined word {}: it is not bound yet", wordName()), notes);
  }
  if (records.withField(id) != TypeSet::record(TypeSet::otherRecords))
    notes.push_back({"the field is read by " + quote('.' + name.spelling)});
  // The front end reports a word that is not even quoted.
  if (!bindings.isQuoted(id) && name.fallbacks.empty() && notes.empty())
    return;
  if (const library::Word *offered = library::findWord(name.spelling); offered && site.isWritten)
    notes.push_back({library::adviseImport(*offered)});
  fail(fmt::format("undefined word {}: no `:` binds it", wordName()), notes);
}

void Walker::runDefinition(BlockId id) {
  // What a declaration binds is as good as a built-in word.
  if (program.blocks[id].declaration.isValid()) {
    if (program.blocks[id].nodes.empty()) // It was refused.
      return runUnknownCode();
    const bool hadEffects = std::exchange(hasEffects, false);
    walk(id);
    if (!hasEffects && !flow.isDead() && !flow.stack().items.empty())
      justComputed = flow.peek(0);
    hasEffects |= hadEffects;
    return;
  }

  result.calls.insert({id, around.tries > 0});
  const Summary &summary = summaries.at(id);
  if (!meetsInputs(summary, id))
    return summary.ending == Summary::Ending::Known ? applySummary(summary, id) : runUnknownCode();

  // What a word does with code depends on that code, which is known only here.
  const bool isHandedCode =
      summary.callsUnknownCode && std::ranges::any_of(flow.stack().items, [&](ValueId item) {
        return flow[item].known == Value::Known::Block || flow[item].known == Value::Known::Ident;
      });
  if (isHandedCode && program.blocks[id].captures.empty() &&
      std::ranges::find(active, id) == active.end() && result.work < maxWork)
    runBlock(id, {});
  else
    applySummary(summary, id);
}

bool Walker::meetsInputs(const Summary &summary, BlockId id) {
  const auto explain = [&] {
    return std::vector<Note>{
        {fmt::format("{} has the effect {}", wordName(), summary.describe(program)),
         program.blocks[id].span}};
  };
  if (!flow.mayHold(summary.needed))
    return checkDepth(summary.needed, explain());
  flow.need(summary.needed);
  flow.reveal(summary.needed);
  for (size_t depth = 0; depth < summary.needed; ++depth) {
    const TypeSet required = summary.inputs[depth].required;
    if (flow.typesOf(flow.peek(depth)).cannotBe(required))
      return expect(flow.peek(depth), required, explain());
    flow.narrow(flow.peek(depth), required);
  }
  return true;
}

void Walker::applySummary(const Summary &summary, BlockId id) {
  hasEffects |= summary.hasEffects;
  mayLeave |= summary.mayLeave;
  callsUnknownCode |= summary.callsUnknownCode;
  if (summary.mayLeave || summary.ending == Summary::Ending::NeverReturns)
    flow.noteWayOut();
  if (summary.ending == Summary::Ending::NeverReturns)
    return flow.kill();
  if (summary.ending == Summary::Ending::Unknown)
    return flow.loseCount();

  // A path through the word that takes more than there is fails; which others remain is unknown.
  if (flow.mayHold(summary.needed) && !flow.mayHold(summary.inputs.size()))
    return flow.loseCount();
  const Operands operands = flow.pop(summary.inputs.size());
  const auto input = [&](size_t depth) { return operands.rbegin()[static_cast<ptrdiff_t>(depth)]; };
  Probe probe = Probe::None;
  for (size_t depth = 0; depth < operands.size(); ++depth) {
    flow.narrow(input(depth), summary.inputs[depth].accepted);
    flow.markUsed(input(depth));
    probe = std::max(probe, flow[input(depth)].shape.probe);
  }
  if (summary.clobbers)
    flow.clobber();
  const auto declared = declaredEffects.find(id);
  const bool hasNames = declared != declaredEffects.end() &&
                        declared->second.outputs.size() == summary.outputs.size();
  for (size_t i = 0; i < summary.outputs.size(); ++i) {
    const Summary::Output &output = summary.outputs[i];
    flow.push(output.input ? input(*output.input) : flow.make({output.shape.probing(probe)}));
    if (hasNames && !output.input)
      flow.setName(flow.peek(0), declared->second.outputs[i]);
  }
  result.work += operands.size() + summary.outputs.size();
  if (summary.outputs.size() == 1 && !summary.outputs[0].input && !summary.hasEffects)
    justComputed = flow.peek(0);
}

void Walker::runCode(ValueId code) {
  if (flow.isDead())
    return;
  const Value &value = flow[code];
  const uint32_t which = value.id();
  const Site caller = site;
  if (value.known == Value::Known::Block) {
    runBlock(which, value.parts);
  } else if (value.known == Value::Known::Ident) {
    // `'call` can be made to run itself, with no block in between.
    active.push_back(active.back());
    ++result.work;
    if (active.size() < maxActiveBlocks && result.work < maxWork)
      runName(which, program.names[which].builtin, nullptr);
    else
      runUnknownCode();
    active.pop_back();
  } else if (value.shape.types.isEmpty()) {
    flow.noteWayOut();
    flow.kill();
  } else {
    runUnknownCode();
  }
  justComputed.reset();
  site = caller;
}

void Walker::runBlock(BlockId id, const Operands &captures) {
  const bool isInPlace = bindings.runsInPlace(id);
  const bool isMadeByWord = id == Program::curriedBlock || id == Program::composedBlock;
  if (!isInPlace && !isMadeByWord) {
    result.calls.insert({id, around.tries > 0});
    if (std::ranges::find(active, id) != active.end())
      return runUnknownCode();
  }

  const std::vector<LocalId> &captured = program.blocks[id].captures;
  Operands outer;
  for (size_t i = 0; i < captures.size(); ++i) {
    outer.push_back(local(captured[i]));
    locals[captured[i]] = captures[i];
  }
  result.work += captures.size() + 1;
  const size_t firstFinding = result.findings.size();
  enter(id, [&] {
    const Inside visit(around, {.visits = isInPlace || isMadeByWord ? 0U : 1U});
    walk(id);
  });
  for (size_t i = 0; i < captures.size(); ++i)
    locals[captured[i]] = outer[i];
  if (isInPlace || isMadeByWord)
    return;

  // Its branches may be meant for other callers, and its own walk reports what holds for all.
  keepUnconditionalErrors(firstFinding, around.conditions);
  for (Finding &finding : std::span(result.findings).subspan(firstFinding))
    if (site.span.isValid() && finding.notes.size() < maxNotes)
      finding.notes.push_back({"when it is run from here", site.span});
}

void Walker::runUnknownCode() {
  callsUnknownCode = true;
  result.triesUnknownCode |= around.tries > 0;
  leave();
  flow.loseCount();
}

/// The program may exit or throw here.
void Walker::leave() {
  mayLeave = hasEffects = true;
  if (!flow.isDead())
    flow.noteWayOut();
}

Walker::Operands Walker::take(size_t count) {
  checkDepth(count);
  flow.need(count);
  Operands operands = flow.pop(count);
  for (const ValueId id : operands)
    flow.markUsed(id);
  return operands;
}

bool Walker::checkDepth(size_t count, const std::vector<Note> &notes) {
  if (flow.mayHold(count))
    return true;
  const std::string shortage = fmt::format("{} needs {}, found {}", wordName(), countValues(count),
                                           flow.stack().items.size());
  if (attempting && !attempting->underflow && !flow.isDead()) {
    Surroundings body = attempting->body;
    body.visits = around.visits;
    if (body == around)
      attempting->underflow = {Finding::Kind::Trap, site.span, shortage, {}};
  }
  fail("stack underflow: " + shortage, notes);
  return false;
}

bool Walker::expect(ValueId id, TypeSet wanted, const std::vector<Note> &notes) {
  const TypeSet found = flow.typesOf(id);
  flow.narrow(id, wanted);
  if (!found.cannotBe(wanted))
    return true;
  const bool isAboutLength = found.withAnyLength().mayBe(wanted);
  const bool isAboutLayout = TypeSet(found.kinds()).mayBe(wanted);
  fail(fmt::format("{} expects {}, found {}", wordName(), wanted.phrase(program, true),
                   found.phrase(program, isAboutLength)),
       notes, isAboutLayout ? Probe::Layout : Probe::Type);
  return false;
}

void Walker::fail(std::string message, const std::vector<Note> &notes, Probe excuse) {
  const bool isExcused = around.tries > 0 || around.isRuledOut || around.guard >= excuse;
  // A word that fails on only some of its own paths is not certain to fail.
  if (isExcused || (!site.isWritten && around.conditions > site.conditions))
    return flow.kill();
  if (!site.span.isValid() || flow.isDead())
    return;
  const std::string_view hint = site.isWritten ? rt::hintFor(message, around.lists > 0) : "";
  result.findings.push_back(
      {Finding::Kind::Error, site.span, std::move(message), notes, around.conditions});
  if (!hint.empty())
    result.findings.back().notes.push_back({std::string(hint)});
}

void Walker::warn(Finding::Kind kind, SourceSpan span, std::string message,
                  const std::vector<Note> &notes) {
  if (span.isValid())
    result.findings.push_back({kind, span, std::move(message), notes, around.conditions});
}

void Walker::keepUnconditionalErrors(size_t first, unsigned level) {
  const auto dropped = std::ranges::remove_if(
      result.findings.begin() + static_cast<ptrdiff_t>(first), result.findings.end(),
      [&](const Finding &finding) {
        return finding.kind != Finding::Kind::Error || finding.conditions > level;
      });
  result.findings.erase(dropped.begin(), dropped.end());
}

std::string Walker::wordName() const {
  if (!site.name.empty() || !site.span.isValid())
    return quote(site.name);
  return quote(program.sources.text(site.span));
}

} // namespace stacc::sema
