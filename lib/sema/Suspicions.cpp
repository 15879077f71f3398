// Warnings of code that runs, but seldom as it was meant to.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::sema {

using namespace ast;

/// Nobody computes a number only to discard it, but only a literal makes `drop` skip.
void Walker::checkDrop(const Node &previous) {
  if (!site.isWritten || flow.stack().items.size() < 2 || flow.peek(0) != justComputed)
    return;
  const TypeSet top = flow.typesOf(flow.peek(0));
  const TypeSet beneath = flow.typesOf(flow.peek(1));
  const bool isSuspect = previous.kind == NodeKind::Local
                             ? top.mayBe(types::integer) && beneath.mayBe(types::sequence)
                             : top.is(types::number) &&
                                   beneath.is(types::sequence | types::keyed) &&
                                   beneath.mayBe(types::sequence);
  if (isSuspect)
    warn(Finding::Kind::Trap, site.span,
         "`drop` discards the number that was just computed; did you mean `skip`?",
         {{"`drop` skips items only directly after an integer literal"}});
}

/// `find` and `count` look for a value, where other languages take a test. False after an error.
bool Walker::checkSearch(const Builtin &word, const Operands &operands) {
  if ((word.name != "find" && word.name != "count") || &word != findCoreWord(word.name))
    return true;
  std::vector<Note> notes;
  if (flow.typesOf(operands[1]).is(types::block))
    notes.push_back({word.name == "find"
                         ? "to find the first item that passes a test, use `find-by` of `std/seq`"
                         : "to count the items that pass a test, write `[ ... ] filter len`"});
  if (flow.typesOf(operands[0]).is(types::string))
    return expect(operands[1], types::string, notes);
  if (!notes.empty() && site.isWritten)
    warn(Finding::Kind::Trap, site.span,
         fmt::format("{} looks for this very block, and does not run it", wordName()), notes);
  return true;
}

bool Walker::isUnusedBlock(ValueId id) const {
  const Value &value = flow[id];
  return value.known == Value::Known::Block && !value.isUsed &&
         program.blocks[value.id()].span.isValid();
}

void Walker::warnOfUnusedBlock(ValueId block, std::string_view hint) {
  warn(Finding::Kind::Trap, program.blocks[flow[block].id()].span,
       "this block is pushed and never used", {{std::string(hint)}});
}

/// A block may hand blocks to its caller, but hardly on top of a flag. Those that it made are the
/// values from `firstValue` on.
void Walker::checkMissingChoice(BlockId id, ValueId firstValue) {
  const Block &block = program.blocks[id];
  if (flow.isDead() || around.lists > 0 || !block.span.isValid() || block.declaredEffect.isValid())
    return;
  const std::vector<ValueId> &items = flow.stack().items;
  const auto isLeft = [&](size_t at) {
    return at < items.size() && items[at] >= firstValue && isUnusedBlock(items[at]);
  };
  for (size_t at = 1; at < items.size(); ++at) {
    if (!isLeft(at))
      continue;
    const Value &flag = flow[items[at - 1]];
    if (isLeft(at + 1) && flag.shape.types.mayBe(types::integer)) {
      warnOfUnusedBlock(items[at], "is an `if` missing after the two blocks?");
      flow.markUsed(items[at + 1]);
    } else if (flag.shape.types.is(types::integer) && flag.known != Value::Known::Integer) {
      warnOfUnusedBlock(items[at], "is a `when` or an `if` missing after it?");
    } else {
      continue;
    }
    flow.markUsed(items[at]);
  }
}

/// Nothing can use what a program leaves on the stack.
void Walker::checkLeftBlocks() {
  if (flow.isDead())
    return;
  for (const ValueId id : flow.stack().items)
    if (isUnusedBlock(id))
      warnOfUnusedBlock(id, "a block runs only by `call`, `if` and their like, or once "
                            "`'name :` binds it");
}

void Walker::noteSelfCall(NameId id) {
  const Name &name = program.names[id];
  const Builtin *core = findCoreWord(name.spelling);
  if (!site.isWritten || !core || (!name.builtin && !(core->traits & Yields)))
    return;
  const Stack &stack = flow.stack();
  const bool hasItsInputs =
      stack.base == Stack::Base::Inputs && !stack.isClobbered && stack.height() == 0 &&
      stack.items.size() <= flow.drawnInputs().size() &&
      std::equal(stack.items.rbegin(), stack.items.rend(), flow.drawnInputs().begin());
  selfCalls.push_back({site.span, hasItsInputs && !hasEffects});
}

/// A recursive word may well take a built-in word's name. It is a slip if it then cannot end.
void Walker::checkSelfCalls() {
  for (const SelfCall &call : selfCalls)
    if (call.changesNothing || result.summary.ending == Summary::Ending::NeverReturns)
      warn(
          Finding::Kind::Trap, call.span,
          fmt::format("{} here calls this definition again, not the built-in word that it replaces",
                      quote(program.sources.text(call.span))),
          {{"a name is looked up when it runs; give the new word a name of its own"}});
}

} // namespace stacc::sema
