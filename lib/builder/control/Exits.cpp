#include "lib/builder/control/Exits.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool haveSameLayout(const std::vector<Type> &a, const std::vector<Type> &b) {
  return std::ranges::equal(a, b, {}, &TypeInfo::tag, &TypeInfo::tag);
}

} // namespace

size_t Exits::untouchedArguments() const {
  return b.version.request.offered.size() - b.version.signature.arity;
}

/// Untouched arguments can stay with the caller, but they belong in memory if the stack is used
/// there. Then the version must be built without them.
bool Exits::hasTooManyArguments() {
  if (untouchedArguments() == 0 || (b.state.traffic.changes == 0 && b.state.traffic.reads == 0))
    return false;
  std::vector<Type> &offered = b.version.request.offered;
  offered.erase(offered.begin(), offered.begin() + static_cast<ptrdiff_t>(untouchedArguments()));
  b.version.wasTrimmed = true;
  return true;
}

void Exits::prepareTailCall(Exit &exit) {
  b.branches.resume(exit.edge);
  b.site = exit.site;
  const Signature &callee = exit.callee->signature;
  // Nothing can wait in this frame for the call to return.
  if (b.stack.height() > untouchedArguments())
    b.stack.spillTo(0);
  b.state.traffic.reads += callee.stackUse == StackUse::Reads;
  b.state.traffic.changes += callee.stackUse == StackUse::Changes;
  b.summary.spills = b.types.join(b.summary.spills, callee.spills);
  b.summary.mayFail |= callee.mayFail;
  exit.edge = b.branches.leave();
}

void Exits::settleResults(std::span<const Exit> exits) {
  std::vector<std::vector<Type>> outcomes;
  for (const Exit &exit : exits) {
    if (exit.callsUnknown)
      outcomes.emplace_back();
    else if (!exit.callee)
      outcomes.push_back(b.typesOf(std::span(exit.edge.flow.stack).subspan(untouchedArguments())));
    else if (exit.callee->signature.returns)
      outcomes.push_back(exit.callee->signature.results);
  }
  // Results only shrink in number and widen in type, or no fixed point is sure to come.
  const bool hasEarlier = b.summary.returns && b.summary.arity == b.version.signature.arity;
  if (hasEarlier)
    outcomes.push_back(b.summary.results);
  size_t count = outcomes.empty() ? 0 : maxResults;
  for (const std::vector<Type> &outcome : outcomes)
    count = std::min(count, outcome.size());
  std::vector<Type> results(count, b.types.never);
  for (size_t i = 0; i < count; ++i) {
    for (const std::vector<Type> &outcome : outcomes)
      results[i] = b.types.join(results[i], std::span(outcome).last(count)[i]);
    const Type earlier = hasEarlier ? std::span(b.summary.results).last(count)[i] : b.types.never;
    if (b.version.attempts > budget::preciseResultAttempts && !earlier->isNever() &&
        results[i]->depth > earlier->depth)
      results[i] = b.types.widen(results[i]);
  }
  b.summary.returns = !outcomes.empty();
  b.summary.results = std::move(results);
  b.summary.arity = b.version.signature.arity;
}

void Exits::emitExit(Exit &exit) {
  const FunctionBuilder::Scope scope(b);
  b.branches.resume(exit.edge);
  b.site = exit.site;
  if (exit.callsUnknown) {
    b.summary.mayFail |= b.errors.isCatchable();
    return b.terminate(Op::TailCallUnknown, std::move(exit.arguments));
  }
  b.state.flow.stack.erase(b.state.flow.stack.begin(),
                           b.state.flow.stack.begin() +
                               static_cast<ptrdiff_t>(untouchedArguments()));
  if (exit.callee && haveSameLayout(exit.callee->signature.results, b.summary.results)) {
    b.names.putBack();
    return b.terminate(Op::TailCall, std::move(exit.arguments), {}, exit.callee->id);
  }
  // Versions in one cycle of tail calls have the same results, so this call is in none.
  if (exit.callee)
    b.calls.call(*exit.callee, std::move(exit.arguments));
  b.stack.spillTo(b.summary.results.size());
  b.names.putBack();
  b.terminate(Op::Return, b.state.flow.stack);
}

bool Exits::finish() {
  if (b.isReachable()) {
    // Results that spill can overflow the data stack, and the block as a whole is to blame.
    b.moveTo({b.function.span, {}, b.function.callerSite});
    b.state.exits.add({b.branches.leave(), nullptr, false, {}, b.site});
  }
  std::vector<Exit> exits = b.state.exits.all();
  for (Exit &exit : exits)
    if (exit.callee)
      prepareTailCall(exit);
  if (hasTooManyArguments())
    return false;
  settleResults(exits);
  for (Exit &exit : exits)
    emitExit(exit);
  if (hasTooManyArguments())
    return false;

  const StackUse use = b.state.traffic.changes > 0 ? StackUse::Changes
                       : b.state.traffic.reads > 0 ? StackUse::Reads
                                                   : StackUse::None;
  b.summary.stackUse = std::max(b.summary.stackUse, use);
  if (!b.version.isSealed)
    b.version.signature = b.summary;
  b.function.results = b.summary.results;
  std::vector<ValueId> &parameters = b.function.basicBlocks[0].parameters;
  const auto first = parameters.begin() + static_cast<ptrdiff_t>(b.version.request.captures.size());
  parameters.erase(first, first + static_cast<ptrdiff_t>(untouchedArguments()));
  return true;
}

} // namespace stacc::ir
