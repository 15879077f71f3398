#include "lib/builder/control/Errors.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"
#include "runtime/big/Integers.h"

#include <cstddef>
#include <utility>

namespace stacc::ir {

bool Errors::isCatchable() const { return isInTry || b.version.request.isCatchable; }

void Errors::require(ValueId flag, Action otherwise) {
  if (!b.isReachable())
    return;
  if (const auto truth = b.knownTruth(flag)) {
    if (!*truth)
      otherwise();
    return;
  }
  const auto [success, failure] = b.branches.split(flag);
  auto names = b.state.flow.names;
  b.current = failure;
  b.function.basicBlocks[failure].isFailure = true;
  {
    const FunctionBuilder::Scope scope(b);
    otherwise();
  }
  b.state.flow.names = std::move(names);
  b.current = success;
  b.learnTruth(flag, true);
}

void Errors::fail(std::string_view message, ValueId first, ValueId second) {
  std::string spelled(message);
  // An inherited site names the word that ran this code, and not the one that fails.
  constexpr std::string_view placeholder = "{word}";
  if (const size_t at = spelled.find(placeholder);
      b.site == inheritedSite && !b.here.place.word.empty() && at != std::string::npos)
    spelled.replace(at, placeholder.size(), "`" + std::string(b.here.place.word) + "`");
  const auto shown = [&](ValueId value) {
    return value == Builder::nothing ? b.integer(0) : value;
  };
  b.callPrimitive(ast::Primitive::Fail, {b.text(spelled), shown(first), shown(second)});
}

void Errors::failOnOverflow(ValueId overflows) {
  require(b.negate(overflows), [&] {
    const Flow flow = b.state.flow;
    const Prelude *const innermost = prelude;
    const bool isOverBudget =
        prelude && b.state.overflows - prelude->earlierOverflows >= budget::overflowPreludes;
    ++b.state.overflows;
    while (prelude && !isOverBudget)
      std::exchange(prelude, prelude->outer)->action();
    prelude = innermost;

    const unsigned effects = b.state.effects;
    fail(rt::overflowMessage, Builder::nothing, Builder::nothing);
    // An error that skips its prelude is as fixed in its place as any other.
    b.state.effects = effects + isOverBudget;
    b.state.flow = flow;
  });
}

void Errors::precedeOverflows(Action action, Action code) {
  const Prelude inner{action, prelude, prelude ? prelude->earlierOverflows : b.state.overflows};
  prelude = &inner;
  code();
  prelude = inner.outer;
}

void Errors::propagate() {
  if (!isCatchable())
    return b.terminate(Op::Unreachable);
  b.names.putBack();
  if (isInTry)
    return b.state.failures.add({std::exchange(b.current, none), {}});
  b.summary.mayFail = true;
  b.terminate(Op::Unwind);
}

void Errors::testForFailure() {
  const ValueId failing = b.readState(offsetof(rt::State, failing));
  require(b.compare(Comparison::Equal, failing, b.integer(0)), [&] { propagate(); });
}

ValueId Errors::callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments, Type result,
                            bool canFail) {
  if (!b.isReachable())
    return Builder::nothing;
  const unsigned traits = callee.traits & ~(ast::Yields | (canFail ? 0U : unsigned{ast::Fails}));
  b.state.effects += traits != ast::Pure;
  const bool mayUnwind = (traits & ast::Fails) && isCatchable();
  const StackUse use = (traits & ast::ChangesStack) ? StackUse::Changes
                       : (traits & ast::ViewsStack) ? StackUse::Reads
                                                    : StackUse::None;
  ValueId value = Builder::nothing;
  b.stack.runOnMemory(use, b.types.any, [&] {
    value = b.emit(Op::CallRuntime, mayUnwind ? nullptr : result, std::move(arguments), 0, &callee);
    if (traits & ast::NoReturn)
      return (traits & ast::Fails) ? propagate() : b.terminate(Op::Unreachable);
    if (!mayUnwind)
      return;
    testForFailure();
    if (result)
      value = b.emit(Op::Result, result, {value});
  });
  return value;
}

void Errors::runWithHandler(ValueId body, ValueId handler) {
  if (!b.isReachable())
    return;
  ++b.state.effects;
  ++b.here.nesting;
  const FunctionBuilder::Checkpoint start = b.checkpoint();
  if (!attempt(body, handler)) {
    b.restore(start);
    spillingTries.insert(b.here.path);
    attempt(body, handler);
  }
  --b.here.nesting;
}

bool Errors::attempt(ValueId body, ValueId handler) {
  if (spillingTries.contains(b.here.path))
    b.stack.spillTo(0);
  const Flow outer = b.state.flow;
  const ValueId floor = b.readState(offsetof(rt::State, floor));
  const ValueId top = b.readState(offsetof(rt::State, top));
  const ValueId handlers = b.readState(offsetof(rt::State, handlers));
  b.writeState(offsetof(rt::State, floor), top);
  b.writeState(offsetof(rt::State, handlers), b.integerOp(Op::Add, handlers, b.integer(1)));

  std::vector<Edge> caught;
  std::vector<Edge> ends;
  {
    const FunctionBuilder::Scope scope(b);
    const Log<Edge> outerFailures = std::exchange(b.state.failures, {});
    const bool wasInTry = std::exchange(isInTry, true);
    StackTraffic inner = std::exchange(b.state.traffic, {.pushes = 1});
    const size_t outerLowest = b.state.lowestHeight;
    b.state.flow.stack.clear();
    b.state.flow.below = b.types.never;
    b.onPath(1, [&] { b.calls.invoke(body, false); });
    isInTry = wasInTry;
    caught = std::exchange(b.state.failures, outerFailures).all();
    b.state.lowestHeight = outerLowest;
    std::swap(inner, b.state.traffic);
    if (b.isReachable() && inner.changes > 0) {
      if (!outer.stack.empty())
        return false;
      ++b.state.traffic.pushes;
      ++b.state.traffic.changes;
    }
    b.writeState(offsetof(rt::State, floor), floor);
    b.writeState(offsetof(rt::State, handlers), handlers);
    b.state.flow.stack.insert(b.state.flow.stack.begin(), outer.stack.begin(), outer.stack.end());
    b.state.flow.below = b.types.join(outer.below, b.state.flow.below);
    ends.push_back(b.branches.leave());
  }
  b.state.flow = outer;
  if (!caught.empty()) {
    const FunctionBuilder::Scope scope(b);
    const BasicBlockId landing = b.newBasicBlock();
    for (const Edge &edge : caught) {
      b.current = edge.from;
      b.terminate(Op::Jump, {}, {landing});
    }
    b.current = landing;
    b.state.flow.names.clear();
    b.callPrimitive(ast::Primitive::UnwindStack, {top, floor});
    b.writeState(offsetof(rt::State, handlers), handlers);
    b.push(b.callPrimitive(ast::Primitive::Catch, {}, b.types.any));
    b.onPath(0, [&] { b.calls.invoke(handler, false); });
    ends.push_back(b.branches.leave());
  }
  b.state.flow = outer;
  b.branches.merge(std::move(ends));
  return true;
}

} // namespace stacc::ir
