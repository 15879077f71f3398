#include "lib/builder/control/Calls.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {

bool Calls::isOverBudget() const {
  return b.walker.sizeSinceBoundary() > budget::sizeForBlocks ||
         activeBlocks.size() > budget::inlineDepth || b.here.loopDepth > budget::loopDepth ||
         inlinedNodes > budget::inlinedWeight;
}

void Calls::invoke(ValueId code, bool isTail) {
  if (!b.isReachable())
    return;
  code = b.resolve(code);
  const auto runIdent = [&] {
    const ValueId ident = b.narrow(code, kind::ident);
    // Idents of words like `call` can lead to one another without end.
    if (b.typeOf(ident)->mayBeUnknownCode() || identDepth >= budget::identDepth || isOverBudget())
      return callUnknown(ident, isTail);
    b.names.dispatchIdent(ident, b.typeOf(ident)->idents, [&](ast::NameId name) {
      ++identDepth;
      b.runAt({b.here.place.span, b.program.names[name].spelling, b.here.place.caller},
              [&] { b.names.run(name, b.program.names[name].builtin, isTail); });
      --identDepth;
    });
  };
  if (b.typeOf(code)->mayBeUnknownCode())
    return callUnknown(code, isTail);
  b.branch(
      b.hasKind(code, kind::block), [&] { invokeBlock(b.narrow(code, kind::block), none, isTail); },
      runIdent);
}

void Calls::invokeBlock(ValueId closure, ast::NameId name, bool isTail) {
  if (!b.isReachable())
    return;
  if (b.typeOf(closure)->mayBeUnknownCode())
    return callUnknown(closure, isTail);
  dispatchBlock(closure, b.typeOf(closure)->blocks, name, isTail);
}

void Calls::dispatchBlock(ValueId closure, std::span<const ClosureType> shapes, ast::NameId name,
                          bool isTail) {
  const ClosureType &shape = shapes[0];
  if (shapes.size() > 1) {
    const ValueId actual = b.emit(Op::ShapeOf, b.types.integer, {closure});
    return b.branch(
        b.compare(Comparison::Equal, actual, b.integer(shape.block)),
        [&] { dispatchBlock(closure, shapes.first(1), name, isTail); },
        [&] { dispatchBlock(closure, shapes.subspan(1), name, isTail); });
  }
  std::vector<ValueId> captures;
  captures.reserve(shape.captures.size());
  for (size_t i = 0; i < shape.captures.size(); ++i)
    captures.push_back(b.resolve(b.capture(closure, i, shape.captures[i])));
  if (!b.isReachable())
    return;
  if (!shouldInline(shape.block, name, isTail))
    return callBlock(shape.block, captures, name, isTail, true);
  const SiteId outerCaller = b.here.place.caller;
  if (name != none && b.site != inheritedSite && b.program.blocks[shape.block].span.isValid())
    b.here.place.caller = b.site;
  runInline(shape.block, captures, isTail);
  b.here.place.caller = outerCaller;
}

bool Calls::shouldInline(ast::BlockId block, ast::NameId name, bool isTail) {
  if (isOverBudget())
    return false;
  // Their depth is that of their type, which is bounded.
  if (block == ast::Program::curriedBlock || block == ast::Program::composedBlock)
    return std::ranges::count(activeBlocks, block) < budget::identDepth;
  const ptrdiff_t copies = std::ranges::count(activeBlocks, block);
  const bool isSelf = !b.isMain() && !b.function.isEntry && block == b.version.request.block;
  if (isSelf)
    return !isTail && b.here.loopDepth <= 1 && copies < budget::selfCopies &&
           b.whole.inlining.weight(block) <= budget::unrolledWordWeight &&
           b.fires(Optimization::UnrollRecursion);
  // The blocks inside a word are met once in each copy of it.
  if (name == none)
    return (copies == 0 || std::ranges::any_of(activeBlocks,
                                               [&](ast::BlockId outer) {
                                                 return copies <
                                                        std::ranges::count(activeBlocks, outer);
                                               })) &&
           b.fires(Optimization::InlineBlocks);
  return copies < budget::nestedCopies &&
         (b.walker.sizeSinceBoundary() <= budget::sizeForWords || isLikeControlWord(block)) &&
         b.whole.inlining.favours(block, name, b.isMain() && b.here.loopDepth == 0) &&
         b.fires(Optimization::InlineWords);
}

/// A call of it would need a version of its own for the block, and another function for that.
bool Calls::isLikeControlWord(ast::BlockId block) {
  if (b.stack.height() == 0 || b.whole.inlining.weight(block) > budget::coldWordWeight)
    return false;
  const Type top = b.typeOf(b.resolve(b.state.flow.stack.back()));
  return top->is(kind::block) && !top->mayBeUnknownCode();
}

void Calls::runInline(ast::BlockId block, Values captures, bool isTail) {
  Locals locals;
  for (size_t i = 0; i < captures.size(); ++i)
    locals[b.program.blocks[block].captures[i]] = captures[i];
  activeBlocks.push_back(block);
  inlinedNodes += activeBlocks.size() > 1 ? b.program.blocks[block].nodes.size() + 1 : 0;
  b.walker.runNodes(block, locals, isTail);
  activeBlocks.pop_back();
}

void Calls::callBlock(ast::BlockId block, const std::vector<ValueId> &captures, ast::NameId name,
                      bool isTail, bool maySpeculate) {
  const Values top =
      std::span(b.state.flow.stack).last(std::min(b.stack.height(), budget::arguments));
  const std::string_view spelling =
      name == none ? "block" : std::string_view(b.program.names[name].spelling);
  const Version &callee = b.whole.versionFor({block, b.typesOf(captures), b.typesOf(top),
                                              b.errors.isCatchable(), b.names.now(), spelling});

  // A number of either kind is nearly always an integer, and then deserves its own version.
  std::vector<ValueId> numbers;
  if (maySpeculate)
    for (const ValueId argument : top.last(callee.signature.arity))
      if (b.typeOf(b.resolve(argument))->kinds == kind::number)
        numbers.push_back(argument);
  if (!numbers.empty() && b.fires(Optimization::IntegerCalls))
    return b.branches.branchOnIntegers(numbers,
                                       [&] { callBlock(block, captures, name, isTail, false); });

  std::vector<ValueId> arguments = captures;
  for (const ValueId argument : b.stack.pop(callee.signature.arity))
    arguments.push_back(argument);
  adopt(callee.signature);

  // Only a cycle needs true tail calls, and it runs through unfinished versions or unknown code.
  const bool isUnfinished = callee.state != Version::State::Done;
  const bool mayCycle = callee.signature.hasTailCalls && callee.signature.callsUnknown;
  b.summary.hasTailCalls |= isTail && (isUnfinished || mayCycle);
  if (isTail && callee.signature.hasTailCalls && (isUnfinished || mayCycle))
    b.state.exits.add({b.branches.leave(), &callee, false, std::move(arguments), b.site});
  else
    call(callee, std::move(arguments));
}

void Calls::adopt(const Signature &callee) {
  ++b.state.effects;
  b.summary.callsUnknown |= callee.callsUnknown;
  b.summary.touchesAllNames |= callee.touchesAllNames;
  b.summary.variables.insert(callee.variables.begin(), callee.variables.end());
  b.summary.notBefore = std::max(b.summary.notBefore, callee.notBefore);
  b.summary.isStarved |= callee.isStarved && b.state.traffic.pushes == 0 && !b.version.wasTrimmed;
}

void Calls::call(const Version &callee, std::vector<ValueId> arguments) {
  const Signature &signature = callee.signature;
  b.names.putBack(signature.touchesAllNames ? nullptr : &signature.variables);
  if (callee.state != Version::State::Done || signature.callsUnknown ||
      callee.uncheckedDepth >= budget::uncheckedCalls)
    b.emit(Op::CheckCallDepth, nullptr, {});
  else
    b.version.uncheckedDepth = std::max(b.version.uncheckedDepth, callee.uncheckedDepth + 1);
  std::vector<ValueId> results;
  b.stack.runOnMemory(signature.stackUse, signature.spills, [&] {
    const ValueId made = b.emit(Op::Call, nullptr, std::move(arguments), callee.id);
    if (!signature.returns)
      return signature.mayFail ? b.errors.propagate() : b.terminate(Op::Unreachable);
    if (signature.mayFail)
      b.errors.testForFailure();
    for (size_t i = 0; i < signature.results.size(); ++i)
      results.push_back(b.emit(Op::Result, signature.results[i], {made}, static_cast<int64_t>(i)));
  });
  for (const ValueId result : results)
    b.push(result);
}

void Calls::callUnknown(ValueId code, bool isTail) {
  b.types.lose(b.typeOf(code));
  b.whole.noteUnknownCall(b.errors.isCatchable());
  ++b.state.effects;
  b.summary.callsUnknown = b.summary.touchesAllNames = true;
  b.names.putBack();
  b.stack.runOnMemory(StackUse::Changes, b.types.any, [&] {
    if (isTail) {
      b.summary.hasTailCalls = true;
      return b.state.exits.add({b.branches.leave(), nullptr, true, {code}, b.site});
    }
    b.emit(Op::CheckCallDepth, nullptr, {});
    b.emit(Op::CallUnknown, nullptr, {code});
    if (b.errors.isCatchable())
      b.errors.testForFailure();
  });
}

} // namespace stacc::ir
