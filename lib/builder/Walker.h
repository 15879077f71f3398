// The walk over the tree.
#pragma once

#include "lib/builder/Part.h"

namespace stacc::ir {

class DebugScope;

class Walker : Part {
public:
  using Part::Part;

  void runNodes(ast::BlockId block, Locals &locals, bool isTail);
  void runNode(const ast::Node &node, Locals &locals, bool isTail);

  /// The top level is cut into functions at its boundaries, so sizes count from the last of those.
  [[nodiscard]] size_t sizeSinceBoundary() const;
  void noteLoop() { loopSinceBoundary = true; }

private:
  /// Runs the first two nodes, if they are a list and the `match` or `cond` that takes it.
  bool runChoice(std::span<const ast::Node> nodes, Locals &locals, bool isTail,
                 const image::Site &origin);
  void markBoundary();

  DebugScope *innermostScope = nullptr;
  size_t sizeAtBoundary = 0;
  bool loopSinceBoundary = false;
};

} // namespace stacc::ir
