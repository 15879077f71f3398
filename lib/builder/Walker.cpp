#include "lib/builder/Walker.h"

#include "lib/builder/DebugScope.h"
#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/words/Words.h"
#include "lib/ir/Budgets.h"
#include "lib/ir/Hash.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {

size_t Walker::sizeSinceBoundary() const { return b.size() - sizeAtBoundary; }

void Walker::runNodes(ast::BlockId block, Locals &locals, bool isTail) {
  const std::span<const ast::Node> nodes = b.program.blocks[block].nodes;
  const image::Site origin = b.here.place;
  const SiteId originSite = b.site;
  const uint64_t outerPath = b.here.path;
  DebugScope scope(b, innermostScope, locals);
  for (size_t i = 0; i < nodes.size() && b.isReachable();) {
    const ast::Node &node = nodes[i];
    b.here.path = mix(mix(outerPath, block), i);
    const bool isNumber = node.kind == ast::NodeKind::Integer || node.kind == ast::NodeKind::Float;
    if (!isNumber)
      b.moveTo(node.span.isValid() ? image::Site{node.span, {}, origin.caller} : origin);
    scope.before(node, i + 1 == nodes.size());
    size_t done = b.fusion.run(nodes.subspan(i), locals);
    if (done == 0 && runChoice(nodes.subspan(i), locals, isTail && i + 2 == nodes.size(), origin))
      done = 2;
    if (done == 0)
      runNode(node, locals, isTail && i + 1 == nodes.size());
    scope.after(node);
    i += std::max<size_t>(done, 1);
    markBoundary();
  }
  if (!isTail)
    scope.end(b.program.blocks[block]);
  b.here.place = origin;
  b.site = originSite;
  b.here.path = outerPath;
}

/// A list's type would name only a few of its blocks, so a list of cases is best never made.
bool Walker::runChoice(std::span<const ast::Node> nodes, Locals &locals, bool isTail,
                       const image::Site &origin) {
  if (nodes[0].kind != ast::NodeKind::List || nodes.size() < 2 || !nodes[1].builtin ||
      !b.allows(Optimization::KnownCases))
    return false;
  const ast::Lowering word = nodes[1].builtin->lowering;
  if ((word != ast::Lowering::Match && word != ast::Lowering::Cond) || !b.names.builtinOf(nodes[1]))
    return false;
  const auto cases = b.stack.collectItems([&] { runNodes(nodes[0].index, locals, false); });
  b.moveTo(nodes[1].span.isValid() ? image::Site{nodes[1].span, {}, origin.caller} : origin);
  b.onPath(1, [&] {
    if (cases && b.fires(Optimization::KnownCases))
      runCases(b, word, *cases, isTail);
    else
      lowerWord(b, *nodes[1].builtin, isTail);
  });
  return true;
}

void Walker::runNode(const ast::Node &node, Locals &locals, bool isTail) {
  switch (node.kind) {
  case ast::NodeKind::Integer:
    return b.push(b.integer(node.bits));
  case ast::NodeKind::Float:
    return b.push(b.constant({Op::Constant, b.types.floating, node.bits}));
  case ast::NodeKind::String:
    return b.push(b.text(b.program.strings[node.index]));
  case ast::NodeKind::Ident:
    return b.push(b.constant({Op::Constant, b.types.ident(node.index),
                              static_cast<int64_t>(b.program.identBits(node.index))}));
  case ast::NodeKind::Block: {
    std::vector<ValueId> captures;
    for (const ast::LocalId local : b.program.blocks[node.index].captures)
      captures.push_back(locals[local]);
    return b.push(b.makeClosure(node.index, std::move(captures)));
  }
  case ast::NodeKind::List:
    if (const auto items = b.stack.collectItems([&] { runNodes(node.index, locals, false); }))
      b.push(b.makeList(*items));
    return;
  case ast::NodeKind::Run:
    return runNodes(node.index, locals, isTail);
  case ast::NodeKind::BindLocals: {
    ast::LocalId local = node.index;
    for (const ValueId value : b.stack.pop(static_cast<size_t>(node.bits)))
      locals[local++] = value;
    return;
  }
  case ast::NodeKind::Local:
    return b.push(locals[node.index]);
  case ast::NodeKind::Word:
    return b.names.run(node.index, node.builtin, isTail);
  case ast::NodeKind::Fetch:
    return b.push(b.names.fetch(node.index));
  case ast::NodeKind::Builtin:
    return lowerWord(b, *node.builtin, isTail);
  case ast::NodeKind::MakeRecord:
    return b.push(
        b.makeRecord(node.index, b.stack.pop(b.program.records[node.index].fields.size())));
  case ast::NodeKind::IsRecord:
    return b.push(b.isRecord(b.pop(), node.index));
  case ast::NodeKind::Unpack:
    return unpack(b, static_cast<size_t>(node.bits));
  }
}

void Walker::markBoundary() {
  if (!b.isUnconditional() || !b.isReachable())
    return;
  if (!std::exchange(loopSinceBoundary, false) && sizeSinceBoundary() < budget::boundarySpacing)
    return;
  // A long run of literals emits nothing, and may yet become one constant.
  if (b.function.basicBlocks[b.current].body.empty() && b.current == b.function.boundaries.back())
    return;
  if (!std::ranges::all_of(b.state.flow.stack,
                           [&](ValueId value) { return b.known(value).has_value(); }))
    b.stack.spillIfTall();
  b.forgetComputations();
  const BasicBlockId next = b.newBasicBlock();
  b.terminate(Op::Jump, {}, {next});
  b.current = next;
  b.function.boundaries.push_back(next);
  sizeAtBoundary = b.size();
  b.calls.renewBudget();
}

} // namespace stacc::ir
