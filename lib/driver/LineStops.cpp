#include "lib/driver/LineStops.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace stacc::driver {
namespace {

using ast::NodeKind;

bool shareLine(const SourceManager &sources, SourceSpan a, SourceSpan b) {
  if (a.file != b.file)
    return false;
  const auto [from, to] = std::minmax(a.offset, b.offset);
  return sources.text({a.file, from, to - from}).find('\n') == std::string_view::npos;
}

/// A breakpoint on a block is meant for its code, not for the push. And `[ ... ] 'name :` must stay
/// in one piece to be seen as a definition.
bool mayStopAt(const ast::Node &node, const ast::Node *previous) {
  if (!node.span.isValid() || node.kind == NodeKind::Block)
    return false;
  if (!previous)
    return true;
  return previous->kind != NodeKind::Ident &&
         (previous->kind != NodeKind::Block || node.kind != NodeKind::Ident);
}

/// Whether it is a step of a `| ... |`, which holds nested patterns in locals that have no place.
bool bindsLocals(const ast::Program &program, const ast::Node &node) {
  return node.kind == NodeKind::BindLocals || node.kind == NodeKind::Unpack ||
         (node.kind == NodeKind::Local && !program.localSpans[node.index].isValid());
}

} // namespace

ast::Program withLineStops(ast::Program program) {
  const ast::Builtin &stop = ast::primitive(ast::Primitive::LineStop);
  for (ast::Block &block : program.blocks) {
    std::vector<ast::Node> nodes;
    SourceSpan onStoppedLine;
    // Locals that open a line are bound before its stop, so that a word's arguments can be seen.
    std::optional<ast::Node> waiting;
    const auto stopNow = [&] {
      if (waiting)
        nodes.push_back(*std::exchange(waiting, {}));
    };
    for (const ast::Node &node : block.nodes) {
      if (mayStopAt(node, nodes.empty() ? nullptr : &nodes.back())) {
        if (!shareLine(program.sources, onStoppedLine, node.span)) {
          stopNow();
          waiting = {NodeKind::Builtin, 0, 0, &stop, node.span};
        }
        onStoppedLine = node.span;
      }
      if (!bindsLocals(program, node))
        stopNow();
      nodes.push_back(node);
    }
    stopNow();
    block.nodes = std::move(nodes);
  }
  return program;
}

} // namespace stacc::driver
