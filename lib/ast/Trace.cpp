#include "lib/ast/Trace.h"

namespace stacc::ast {

Program withTracing(Program program) {
  for (Block &block : program.blocks) {
    const std::vector<Node> nodes = std::move(block.nodes);
    block.nodes.clear();
    for (size_t i = 0; i < nodes.size(); ++i) {
      const SourceSpan span = nodes[i].span;
      block.nodes.push_back(nodes[i]);
      // A front end may make several nodes of one word.
      const bool endsWord = i + 1 == nodes.size() || nodes[i + 1].span != span;
      if (span.isValid() && endsWord)
        block.nodes.push_back({NodeKind::Builtin, 0, 0, &primitive(Primitive::Trace), span});
    }
  }
  return program;
}

} // namespace stacc::ast
