#include "lib/builder/DebugScope.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

bool isLineStop(const ast::Node &node) {
  return node.builtin == &ast::primitive(ast::Primitive::LineStop);
}

} // namespace

DebugScope::DebugScope(FunctionBuilder &b, DebugScope *&innermost, const Locals &locals)
    : Part(b), innermost(innermost), outer(std::exchange(innermost, this)), locals(locals),
      frame(b.here.place.caller) {}

void DebugScope::before(const ast::Node &node, bool isLast) {
  if (isLineStop(node)) {
    hasStopped = true;
    show();
  } else if (hasStopped && isLast) {
    // For a backtrace from any call on the last line. Any later, and a tail call would not be one.
    keepAlive();
  }
}

void DebugScope::after(const ast::Node &node) {
  if (isLineStop(node))
    keepAlive();
  else if (hasStopped && node.kind == ast::NodeKind::BindLocals)
    show();
}

void DebugScope::end(const ast::Block &block) {
  // A list, or a module's body, shares the locals of the block around it.
  if (!hasStopped || (outer && &outer->locals == &locals))
    return;
  for (const auto &[local, value] : locals)
    if (b.program.localSpans[local].isValid() && !std::ranges::binary_search(block.captures, local))
      b.emit(Op::ShowLocal, nullptr, {}, local);
}

Locals DebugScope::visible() const {
  Locals found;
  std::set<std::string_view> spellings;
  for (const DebugScope *scope = this; scope && scope->frame == frame; scope = scope->outer)
    for (auto local = scope->locals.rbegin();
         local != scope->locals.rend() && found.size() < budget::shownLocals; ++local)
      if (b.program.localSpans[local->first].isValid() &&
          spellings.insert(b.program.locals[local->first]).second)
        found.insert(*local);
  return found;
}

void DebugScope::show() {
  for (const auto &[local, value] : visible())
    b.emit(Op::ShowLocal, nullptr, {value}, local);
}

void DebugScope::keepAlive() {
  std::vector<ValueId> references;
  for (const auto &[local, value] : visible())
    if (b.typeOf(value)->isCounted())
      references.push_back(value);
  if (!references.empty())
    b.emit(Op::KeepAlive, nullptr, std::move(references));
}

} // namespace stacc::ir
