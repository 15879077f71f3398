#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::sema {

using namespace ast;

namespace {

/// Bounds the walker's own recursion.
constexpr size_t maxActiveBlocks = 250;
constexpr size_t maxNotes = 8;

} // namespace

Analysis Walker::analyze(BlockId id, size_t allowance) {
  maxWork = allowance;
  now = bindings.isTopLevel(id) ? Time{0, true} : bindings.earliestRun(id);
  walk(id);
  result.summary = flow.summarize();
  result.summary.mayLeave = mayLeave;
  result.summary.hasEffects = hasEffects;
  result.summary.callsUnknownCode = callsUnknownCode;
  return std::move(result);
}

void Walker::walk(BlockId id) {
  const Site caller = site;
  active.push_back(id);
  const Node *previous = nullptr;
  for (const Node &node : program.blocks[id].nodes) {
    if (flow.isDead())
      break;
    site = node.span.isValid() ? Site{node.span, {}, true, conditions}
                               : Site{caller.span, {}, false, caller.conditions};
    if (previous && justComputed && node.kind == NodeKind::Word && node.builtin &&
        node.builtin->name == "drop" && !bindings.isEverBound(node.index))
      checkDrop(*previous);
    justComputed.reset();
    step(node);
    flow.limitDepth();
    previous = &node;
    ++result.work;
  }
  justComputed.reset();
  active.pop_back();
  site = caller;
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
  case NodeKind::BindLocals: {
    LocalId next = node.index;
    for (const ValueId value : take(static_cast<size_t>(node.bits)))
      locals[next++] = value;
    result.work += next - node.index;
    return;
  }
  case NodeKind::Local:
    justComputed = local(node.index);
    return flow.push(*justComputed);
  case NodeKind::Word:
    return runName(node.index, node.builtin, &node);
  case NodeKind::Fetch:
    return flow.push(Shape::unknown());
  case NodeKind::Builtin:
    return runBuiltin(*node.builtin, &node);
  case NodeKind::MakeRecord:
  case NodeKind::IsRecord:
  case NodeKind::Unpack:
    return runUnknownCode();
  }
}

/// Does an action that walks the block, unless that would take too long.
void Walker::enter(BlockId id, const Action &action) {
  if (active.size() < maxActiveBlocks && (result.work < maxWork || bindings.isTopLevel(id))) {
    action();
    return;
  }
  // No other walk will see what this block binds.
  if (bindings.runsInPlace(id)) {
    bindings.distrustVariables();
    now.isExact = false;
  }
  runUnknownCode();
}

void Walker::pushBlock(BlockId id) {
  Operands captures;
  for (const LocalId captured : program.blocks[id].captures)
    captures.push_back(local(captured));
  result.work += captures.size();
  flow.push(flow.make({Shape::of(types::block), Value::Known::Block, id, std::move(captures)}));
}

void Walker::pushInteger(int64_t value, bool isProbe) {
  flow.push(flow.make({{types::integer, {}, isProbe}, Value::Known::Integer, value}));
}

void Walker::collectList(BlockId id) {
  ++openLists;
  const Stack inner = apart([&] { enter(id, [&] { walk(id); }); });
  --openLists;
  Shape list{types::list, inner.base == Stack::Base::Nothing ? TypeSet() : types::any};
  for (const ValueId item : inner.items) {
    list.items |= flow.typesOf(item);
    list.isProbe |= flow[item].shape.isProbe;
  }
  flow.push(list);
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
    return runDefinition(meaning.definition);
  case Meaning::Kind::Variable:
    result.variablesRead.insert(id);
    result.variablesRead.insert(name.fallbacks.begin(), name.fallbacks.end());
    flow.push(meaning.variable);
    justComputed = flow.peek(0);
    return;
  case Meaning::Kind::Unbound:
    // The front end reports a word that is not even quoted.
    if (bindings.isEverBound(id))
      fail(fmt::format("undefined word {}: it is not bound yet", wordName()));
    else if (bindings.isQuoted(id) || !name.fallbacks.empty())
      fail(fmt::format("undefined word {}: no `:` binds it", wordName()));
    return runUnknownCode();
  case Meaning::Kind::Unknown:
    return runUnknownCode();
  }
}

void Walker::runDefinition(BlockId id) {
  result.calls.insert({id, openTries > 0});
  const Summary &summary = summaries.at(id);
  if (!meetsInputs(summary, id)) {
    if (summary.ending == Summary::Ending::Known)
      applySummary(summary);
    else
      runUnknownCode();
    return;
  }
  // What a word does with code depends on that code, which is known only here.
  const bool isHandedCode = std::ranges::any_of(flow.stack().items, [&](ValueId item) {
    return flow[item].known == Value::Known::Block || flow[item].known == Value::Known::Ident;
  });
  if (summary.callsUnknownCode && isHandedCode && program.blocks[id].captures.empty() &&
      std::ranges::find(active, id) == active.end() && result.work < maxWork)
    runBlock(id, {});
  else
    applySummary(summary);
}

bool Walker::meetsInputs(const Summary &summary, BlockId id) {
  const auto explain = [&] {
    return std::vector<Note>{{fmt::format("{} has the effect {}", wordName(), summary.describe()),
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

void Walker::applySummary(const Summary &summary) {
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
  bool isProbe = false;
  for (size_t depth = 0; depth < operands.size(); ++depth) {
    flow.narrow(input(depth), summary.inputs[depth].accepted);
    isProbe |= flow[input(depth)].shape.isProbe;
  }
  if (summary.clobbers)
    flow.clobber();
  for (const Summary::Output &output : summary.outputs)
    flow.push(output.input ? input(*output.input)
                           : flow.make({output.shape | Shape{{}, {}, isProbe}}));
  result.work += operands.size() + summary.outputs.size();
  if (summary.outputs.size() == 1 && !summary.outputs[0].input && !summary.hasEffects)
    justComputed = flow.peek(0);
}

void Walker::runCode(ValueId code) {
  if (flow.isDead())
    return;
  const Value value = flow[code];
  const auto which = static_cast<uint32_t>(value.which);
  const Site caller = site;
  if (value.known == Value::Known::Block) {
    runBlock(which, value.captures);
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
    result.calls.insert({id, openTries > 0});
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
  enter(id, [&] { walk(id); });
  for (size_t i = 0; i < captures.size(); ++i)
    locals[captured[i]] = outer[i];
  if (isInPlace || isMadeByWord)
    return;

  // Its branches may be meant for other callers, and its own walk reports what holds for all.
  keepUnconditionalErrors(firstFinding, conditions);
  for (Finding &finding : std::span(result.findings).subspan(firstFinding))
    if (site.span.isValid() && finding.notes.size() < maxNotes)
      finding.notes.push_back({"when it is run from here", site.span});
}

void Walker::runUnknownCode() {
  callsUnknownCode = true;
  result.triesUnknownCode |= openTries > 0;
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
  return flow.pop(count);
}

bool Walker::checkDepth(size_t count, const std::vector<Note> &notes) {
  if (flow.mayHold(count))
    return true;
  std::vector<Note> all = notes;
  if (openLists > 0)
    all.push_back({"the code of a list starts on an empty stack of its own"});
  fail(fmt::format("stack underflow: {} needs {}, found {}", wordName(), countValues(count),
                   flow.stack().items.size()),
       all);
  return false;
}

bool Walker::expect(ValueId id, TypeSet wanted, const std::vector<Note> &notes) {
  const TypeSet found = flow.typesOf(id);
  flow.narrow(id, wanted);
  if (!found.cannotBe(wanted))
    return true;
  fail(fmt::format("{} expects {}, found {}", wordName(), wanted.phrase(), found.phrase()), notes);
  return false;
}

void Walker::fail(std::string message, const std::vector<Note> &notes) {
  // A word that fails on only some of its own paths is not certain to fail.
  if (excuses > 0 || (!site.isWritten && conditions > site.conditions))
    flow.kill();
  else if (site.span.isValid() && !flow.isDead())
    result.findings.push_back(
        {rt::Severity::Error, site.span, std::move(message), notes, conditions});
}

void Walker::warn(std::string message, const std::vector<Note> &notes) {
  if (site.isWritten)
    result.findings.push_back(
        {rt::Severity::Warning, site.span, std::move(message), notes, conditions});
}

void Walker::keepUnconditionalErrors(size_t first, unsigned level) {
  const auto dropped = std::ranges::remove_if(
      result.findings.begin() + static_cast<ptrdiff_t>(first), result.findings.end(),
      [&](const Finding &finding) {
        return finding.severity != rt::Severity::Error || finding.conditions > level;
      });
  result.findings.erase(dropped.begin(), dropped.end());
}

std::string Walker::wordName() const {
  if (!site.name.empty() || !site.span.isValid())
    return quote(site.name);
  return quote(program.sources.text(site.span));
}

} // namespace stacc::sema
