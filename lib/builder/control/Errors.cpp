// Checks, calls into the runtime, and the ways that errors travel.
//
// Where no handler can be waiting, the runtime reports an error and never returns, so the code has
// no path for it. Elsewhere each failure is an edge of the graph, on which names are put back and
// values released as on any other.
#include "lib/builder/FunctionBuilder.h"

#include <cstddef>
#include <utility>

namespace stacc::ir {

ValueId FunctionBuilder::readState(size_t offset) {
  return emit(Op::ReadState, types.integer, {}, static_cast<int64_t>(offset));
}

void FunctionBuilder::writeState(size_t offset, ValueId value) {
  emit(Op::WriteState, nullptr, {value}, static_cast<int64_t>(offset));
}

void FunctionBuilder::require(ValueId flag, const Action &otherwise) {
  if (!isReachable())
    return;
  if (const auto truth = knownTruth(flag)) {
    if (!*truth)
      otherwise();
    return;
  }
  const auto [success, failure] = split(flag);
  auto names = flow.names;
  current = failure;
  function.blocks[failure].isFailure = true;
  {
    const Scope scope(*this);
    otherwise();
  }
  flow.names = std::move(names);
  current = success;
  learnTruth(flag, true);
}

void FunctionBuilder::require(ValueId flag, std::string_view message, ValueId first,
                              ValueId second) {
  require(flag, [&] { fail(message, first, second); });
}

void FunctionBuilder::fail(std::string_view message, ValueId first, ValueId second) {
  std::string spelled(message);
  // An inherited site names the word that ran this code, and not the one that fails.
  constexpr std::string_view placeholder = "{word}";
  if (const size_t at = spelled.find(placeholder);
      site == inheritedSite && !where.word.empty() && at != std::string::npos)
    spelled.replace(at, placeholder.size(), "`" + std::string(where.word) + "`");
  const auto shown = [&](ValueId value) { return value == nothing ? integer(0) : value; };
  callPrimitive(ast::Primitive::Fail, {text(spelled), shown(first), shown(second)});
}

void FunctionBuilder::propagateError() {
  if (!isCatchable())
    return terminate(Op::Unreachable);
  putNames();
  if (failures)
    return failures->push_back({std::exchange(current, none), {}});
  summary.mayFail = true;
  terminate(Op::Unwind);
}

void FunctionBuilder::testForFailure() {
  const ValueId failing = readState(offsetof(rt::State, failing));
  require(compare(Comparison::Equal, failing, integer(0)), [&] { propagateError(); });
}

ValueId FunctionBuilder::callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments,
                                     Type result, bool canFail) {
  if (!isReachable())
    return nothing;
  const unsigned traits = callee.traits & (canFail ? ~0U : ~unsigned{ast::Fails});
  effects += traits != ast::Pure;
  const bool mayUnwind = (traits & ast::Fails) && isCatchable();
  const StackUse use = (traits & ast::ChangesStack) ? StackUse::Changes
                       : (traits & ast::ViewsStack) ? StackUse::Views
                                                    : StackUse::None;
  ValueId value = nothing;
  runOnMemory(use, types.any, [&] {
    value = emit(Op::CallRuntime, mayUnwind ? nullptr : result, std::move(arguments), 0, &callee);
    if (traits & ast::NoReturn)
      return (traits & ast::Fails) ? propagateError() : terminate(Op::Unreachable);
    if (!mayUnwind)
      return;
    testForFailure();
    if (result)
      value = emit(Op::Result, result, {value});
  });
  return value;
}

void FunctionBuilder::runWithHandler(ValueId body, ValueId handler) {
  if (!isReachable())
    return;
  ++effects;
  ++nesting;
  const Checkpoint start = checkpoint();
  if (!tryWithHandler(body, handler)) {
    restore(start);
    spillingTries.insert(path);
    tryWithHandler(body, handler);
  }
  --nesting;
}

/// False if the body leaves values in memory, where what lies beneath them must then go first.
bool FunctionBuilder::tryWithHandler(ValueId body, ValueId handler) {
  if (spillingTries.contains(path))
    spillTo(0);
  const Flow outer = flow;
  const ValueId floor = readState(offsetof(rt::State, floor));
  const ValueId top = readState(offsetof(rt::State, top));
  const ValueId handlers = readState(offsetof(rt::State, handlers));
  writeState(offsetof(rt::State, floor), top);
  writeState(offsetof(rt::State, handlers), integerOp(Op::Add, handlers, integer(1)));

  Edges caught;
  Edges ends;
  {
    const Scope scope(*this);
    Edges *const outerFailures = std::exchange(failures, &caught);
    StackTraffic inner = std::exchange(traffic, {.pushes = 1});
    const size_t outerLowest = lowestHeight;
    flow.stack.clear();
    flow.below = types.never;
    onPath(1, [&] { invoke(body); });
    failures = outerFailures;
    lowestHeight = outerLowest;
    std::swap(inner, traffic);
    if (isReachable() && inner.changes > 0) {
      if (!outer.stack.empty())
        return false;
      ++traffic.pushes;
      ++traffic.changes;
    }
    writeState(offsetof(rt::State, floor), floor);
    writeState(offsetof(rt::State, handlers), handlers);
    flow.stack.insert(flow.stack.begin(), outer.stack.begin(), outer.stack.end());
    flow.below = types.join(outer.below, flow.below);
    ends.push_back(leave());
  }
  flow = outer;
  if (!caught.empty()) {
    const Scope scope(*this);
    const BlockId landing = newBlock();
    for (const Edge &edge : caught) {
      current = edge.block;
      terminate(Op::Jump, {}, {landing});
    }
    current = landing;
    flow.names.clear();
    callPrimitive(ast::Primitive::UnwindStack, {top, floor});
    writeState(offsetof(rt::State, handlers), handlers);
    push(callPrimitive(ast::Primitive::Catch, {}, types.any));
    onPath(0, [&] { invoke(handler); });
    ends.push_back(leave());
  }
  flow = outer;
  merge(std::move(ends));
  return true;
}

} // namespace stacc::ir
