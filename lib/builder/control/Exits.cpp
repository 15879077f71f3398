// The end of a function: its ways out agree on one signature, and become returns and tail calls.
#include "lib/builder/FunctionBuilder.h"

#include <algorithm>

namespace stacc::ir {
namespace {

/// A result that still grows after this many attempts is recursive data.
constexpr unsigned maxPreciseAttempts = 3;

bool haveSameLayout(const std::vector<Type> &a, const std::vector<Type> &b) {
  return std::ranges::equal(a, b, {}, &TypeInfo::tag, &TypeInfo::tag);
}

} // namespace

size_t FunctionBuilder::untouchedArguments() const {
  return version.request.offered.size() - version.signature.arity;
}

/// Untouched arguments can stay with the caller, but they belong in memory if the stack is used
/// there. Then the version must be built without them.
bool FunctionBuilder::hasTooManyArguments() {
  if (untouchedArguments() == 0 || (traffic.changes == 0 && traffic.views == 0))
    return false;
  std::vector<Type> &offered = version.request.offered;
  offered.erase(offered.begin(), offered.begin() + static_cast<ptrdiff_t>(untouchedArguments()));
  version.wasTrimmed = true;
  return true;
}

void FunctionBuilder::prepareTailCall(Exit &exit) {
  resume(exit.edge);
  site = exit.site;
  const Signature &callee = exit.callee->signature;
  // Nothing can wait in this frame for the call to return.
  if (height() > untouchedArguments())
    spillTo(0);
  traffic.views += callee.stackUse == StackUse::Views;
  traffic.changes += callee.stackUse == StackUse::Changes;
  summary.spills = types.join(summary.spills, callee.spills);
  summary.mayFail |= callee.mayFail;
  exit.edge = leave();
}

void FunctionBuilder::settleResults() {
  std::vector<std::vector<Type>> outcomes;
  for (const Exit &exit : exits) {
    if (exit.callsUnknown)
      outcomes.emplace_back();
    else if (!exit.callee)
      outcomes.push_back(typesOf(std::span(exit.edge.flow.stack).subspan(untouchedArguments())));
    else if (exit.callee->signature.returns)
      outcomes.push_back(exit.callee->signature.results);
  }
  // Results only shrink in number and widen in type, or no fixed point is sure to come.
  const bool hasEarlier = summary.returns && summary.arity == version.signature.arity;
  if (hasEarlier)
    outcomes.push_back(summary.results);
  size_t count = outcomes.empty() ? 0 : maxResults;
  for (const std::vector<Type> &outcome : outcomes)
    count = std::min(count, outcome.size());
  std::vector<Type> results(count, types.never);
  for (size_t i = 0; i < count; ++i) {
    for (const std::vector<Type> &outcome : outcomes)
      results[i] = types.join(results[i], std::span(outcome).last(count)[i]);
    if (hasEarlier && version.attempts >= maxPreciseAttempts &&
        results[i]->depth > std::span(summary.results).last(count)[i]->depth)
      results[i] = types.join(results[i], types.flatten(results[i]));
  }
  summary.returns = !outcomes.empty();
  summary.results = std::move(results);
  summary.arity = version.signature.arity;
}

void FunctionBuilder::emitExit(Exit &exit) {
  const Scope scope(*this);
  resume(exit.edge);
  site = exit.site;
  if (exit.callsUnknown) {
    summary.mayFail |= isCatchable();
    return terminate(Op::TailCallUnknown, std::move(exit.arguments));
  }
  flow.stack.erase(flow.stack.begin(),
                   flow.stack.begin() + static_cast<ptrdiff_t>(untouchedArguments()));
  if (exit.callee && haveSameLayout(exit.callee->signature.results, summary.results)) {
    putNames();
    return terminate(Op::TailCall, std::move(exit.arguments), {}, exit.callee->id);
  }
  // Versions in one cycle of tail calls have the same results, so this call is in none.
  if (exit.callee)
    call(*exit.callee, std::move(exit.arguments));
  spillTo(summary.results.size());
  putNames();
  terminate(Op::Return, flow.stack);
}

bool FunctionBuilder::finish() {
  if (isReachable()) {
    // Results that spill can overflow the data stack, and the block as a whole is to blame.
    moveTo({function.span, {}, function.callerSite});
    exits.push_back({leave(), nullptr, false, {}, site});
  }
  for (Exit &exit : exits)
    if (exit.callee)
      prepareTailCall(exit);
  if (hasTooManyArguments())
    return false;
  settleResults();
  for (Exit &exit : exits)
    emitExit(exit);
  if (hasTooManyArguments())
    return false;

  const StackUse use = traffic.changes > 0 ? StackUse::Changes
                       : traffic.views > 0 ? StackUse::Views
                                           : StackUse::None;
  summary.stackUse = std::max(summary.stackUse, use);
  if (!version.isSealed)
    version.signature = summary;
  function.results = summary.results;
  std::vector<ValueId> &parameters = function.blocks[0].parameters;
  const auto first = parameters.begin() + static_cast<ptrdiff_t>(version.request.captures.size());
  parameters.erase(first, first + static_cast<ptrdiff_t>(untouchedArguments()));
  return true;
}

} // namespace stacc::ir
