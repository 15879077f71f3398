// Calls: known code is inlined or called directly, and only the rest goes through memory.
#include "lib/builder/FunctionBuilder.h"

#include <algorithm>

namespace stacc::ir {
namespace {

// In instructions of the function so far: words are inlined up to the first, and blocks handed to
// `if`, a loop or the like up to the second.
constexpr size_t wordBudget = 6000;
constexpr size_t blockBudget = 24000;
constexpr size_t maxInlineDepth = 96;
// A loop is built again for each attempt at those around it.
constexpr unsigned maxLoopDepth = 12;
constexpr unsigned maxIdentDepth = 8;
// A small word that calls itself is unrolled, which saves calls and exposes repeated ones.
constexpr size_t maxUnrolledWeight = 40;
constexpr ptrdiff_t maxSelfCopies = 2;
// A word that takes a block may be met again inside that block.
constexpr ptrdiff_t maxNestedCopies = 3;
constexpr size_t maxArguments = 16;
constexpr unsigned maxUncheckedDepth = 8;

} // namespace

bool FunctionBuilder::isOverBudget() const {
  return size() - sizeAtBoundary > blockBudget || activeBlocks.size() > maxInlineDepth ||
         loopDepth > maxLoopDepth || inlinedNodes - nodesAtBoundary > 8 * blockBudget;
}

void FunctionBuilder::invoke(ValueId code, bool isTail) {
  if (!isReachable())
    return;
  code = resolve(code);
  const auto runIdent = [&] {
    const ValueId ident = narrow(code, kind::ident);
    // Idents of words like `call` can lead to one another without end.
    if (typeOf(ident)->mayBeUnknownCode() || identDepth >= maxIdentDepth || isOverBudget())
      return callUnknown(ident, isTail);
    dispatchIdent(ident, typeOf(ident)->idents, [&](ast::NameId name) {
      ++identDepth;
      runAt({where.span, program.names[name].spelling, where.caller},
            [&] { runName(name, program.names[name].builtin, isTail); });
      --identDepth;
    });
  };
  if (typeOf(code)->mayBeUnknownCode())
    return callUnknown(code, isTail);
  branch(
      hasKind(code, kind::block), [&] { invokeBlock(narrow(code, kind::block), none, isTail); },
      runIdent);
}

/// `name` is the one through which the block was reached, if any.
void FunctionBuilder::invokeBlock(ValueId closure, ast::NameId name, bool isTail) {
  if (!isReachable())
    return;
  if (typeOf(closure)->mayBeUnknownCode())
    return callUnknown(closure, isTail);
  dispatchBlock(closure, typeOf(closure)->blocks, name, isTail);
}

void FunctionBuilder::dispatchBlock(ValueId closure, std::span<const ClosureType> shapes,
                                    ast::NameId name, bool isTail) {
  const ClosureType &shape = shapes[0];
  if (shapes.size() > 1) {
    const ValueId actual = emit(Op::ShapeOf, types.integer, {closure});
    return branch(
        compare(Comparison::Equal, actual, integer(shape.block)),
        [&] { dispatchBlock(closure, shapes.first(1), name, isTail); },
        [&] { dispatchBlock(closure, shapes.subspan(1), name, isTail); });
  }
  std::vector<ValueId> captures;
  captures.reserve(shape.captures.size());
  for (size_t i = 0; i < shape.captures.size(); ++i)
    captures.push_back(resolve(capture(closure, i, shape.captures[i])));
  if (!isReachable())
    return;
  if (!shouldInline(shape.block, name, isTail))
    return callBlock(shape.block, captures, name, isTail, true);
  const SiteId outerCaller = where.caller;
  if (name != none && site != inheritedSite && program.blocks[shape.block].span.isValid())
    where.caller = site;
  runInline(shape.block, captures, isTail);
  where.caller = outerCaller;
}

bool FunctionBuilder::shouldInline(ast::BlockId block, ast::NameId name, bool isTail) {
  if (isOverBudget())
    return false;
  // Their depth is that of their type, which is bounded.
  if (block == ast::Program::curriedBlock || block == ast::Program::composedBlock)
    return std::ranges::count(activeBlocks, block) < maxIdentDepth;
  const ptrdiff_t copies = std::ranges::count(activeBlocks, block);
  const bool isSelf = !isMain && !function.isEntry && block == version.request.block;
  if (isSelf)
    return !isTail && loopDepth == 0 && copies < maxSelfCopies &&
           whole.inlining.weight(block) <= maxUnrolledWeight;
  // The blocks inside a word are met once in each copy of it.
  if (name == none)
    return copies == 0 || std::ranges::any_of(activeBlocks, [&](ast::BlockId outer) {
             return copies < std::ranges::count(activeBlocks, outer);
           });
  return copies < maxNestedCopies && size() - sizeAtBoundary <= wordBudget &&
         whole.inlining.favours(block, name, isMain && loopDepth == 0);
}

void FunctionBuilder::runInline(ast::BlockId block, std::span<const ValueId> captures,
                                bool isTail) {
  Locals locals;
  for (size_t i = 0; i < captures.size(); ++i)
    locals[program.blocks[block].captures[i]] = captures[i];
  activeBlocks.push_back(block);
  inlinedNodes += activeBlocks.size() > 1 ? program.blocks[block].nodes.size() + 1 : 0;
  runNodes(block, locals, isTail);
  activeBlocks.pop_back();
}

void FunctionBuilder::callBlock(ast::BlockId block, const std::vector<ValueId> &captures,
                                ast::NameId name, bool isTail, bool maySpeculate) {
  const std::span<const ValueId> top = std::span(flow.stack).last(std::min(height(), maxArguments));
  const std::string_view spelling =
      name == none ? "block" : std::string_view(program.names[name].spelling);
  const Version &callee =
      whole.versionFor({block, typesOf(captures), typesOf(top), isCatchable(), now(), spelling});

  // A number of either kind is nearly always an integer, and then deserves its own version.
  std::vector<ValueId> numbers;
  if (maySpeculate)
    for (const ValueId argument : top.last(callee.signature.arity))
      if (typeOf(resolve(argument))->kinds == kind::number)
        numbers.push_back(argument);
  if (!numbers.empty()) {
    const auto callAgain = [&] { callBlock(block, captures, name, isTail, false); };
    return branch(
        areAllIntegers(numbers),
        [&] {
          for (const ValueId number : numbers)
            narrow(number, kind::integer);
          callAgain();
        },
        callAgain);
  }

  std::vector<ValueId> arguments = captures;
  for (const ValueId argument : pop(callee.signature.arity))
    arguments.push_back(argument);
  adopt(callee.signature);

  // Only a cycle needs true tail calls, and it runs through unfinished versions or unknown code.
  const bool isUnfinished = callee.state != Version::State::Done;
  const bool mayCycle = callee.signature.hasTailCalls && callee.signature.callsUnknown;
  summary.hasTailCalls |= isTail && (isUnfinished || mayCycle);
  if (isTail && callee.signature.hasTailCalls && (isUnfinished || mayCycle))
    exits.push_back({leave(), &callee, false, std::move(arguments), site});
  else
    call(callee, std::move(arguments));
}

/// What a callee does, this function does.
void FunctionBuilder::adopt(const Signature &callee) {
  ++effects;
  summary.callsUnknown |= callee.callsUnknown;
  summary.touchesAllNames |= callee.touchesAllNames;
  summary.variables.insert(callee.variables.begin(), callee.variables.end());
  summary.notBefore = std::max(summary.notBefore, callee.notBefore);
  summary.isStarved |= callee.isStarved && traffic.pushes == 0 && !version.wasTrimmed;
}

void FunctionBuilder::call(const Version &callee, std::vector<ValueId> arguments) {
  const Signature &signature = callee.signature;
  putNames(signature.touchesAllNames ? nullptr : &signature.variables);
  if (callee.state != Version::State::Done || signature.callsUnknown ||
      callee.uncheckedDepth >= maxUncheckedDepth)
    emit(Op::CheckCallDepth, nullptr, {});
  else
    version.uncheckedDepth = std::max(version.uncheckedDepth, callee.uncheckedDepth + 1);
  std::vector<ValueId> results;
  runOnMemory(signature.stackUse, signature.spills, [&] {
    const ValueId made = emit(Op::Call, nullptr, std::move(arguments), callee.id);
    if (!signature.returns)
      return signature.mayFail ? propagateError() : terminate(Op::Unreachable);
    if (signature.mayFail)
      testForFailure();
    for (size_t i = 0; i < signature.results.size(); ++i)
      results.push_back(emit(Op::Result, signature.results[i], {made}, static_cast<int64_t>(i)));
  });
  for (const ValueId result : results)
    push(result);
}

void FunctionBuilder::callUnknown(ValueId code, bool isTail) {
  types.lose(typeOf(code));
  whole.noteUnknownCall(isCatchable());
  ++effects;
  summary.callsUnknown = summary.touchesAllNames = true;
  putNames();
  runOnMemory(StackUse::Changes, types.any, [&] {
    if (isTail) {
      summary.hasTailCalls = true;
      return exits.push_back({leave(), nullptr, true, {code}, site});
    }
    emit(Op::CheckCallDepth, nullptr, {});
    emit(Op::CallUnknown, nullptr, {code});
    if (isCatchable())
      testForFailure();
  });
}

} // namespace stacc::ir
