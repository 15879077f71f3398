// Tells a debugger what the locals hold. Only code with line stops, as `-g -O0` has, does so.
#pragma once

#include "lib/builder/Part.h"

namespace stacc::ir {

/// Lives while one block is walked.
class DebugScope : Part {
public:
  /// `innermost` points at this scope for as long as it lives.
  DebugScope(FunctionBuilder &b, DebugScope *&innermost, const Locals &locals);
  ~DebugScope() { innermost = outer; }

  /// Call these around each node, and at the end of a block that is not in last position.
  void before(const ast::Node &node, bool isLast);
  void after(const ast::Node &node);
  void end(const ast::Block &block);

private:
  /// The locals of this block and of those that it runs inside, as far out as its word's frame
  /// goes.
  [[nodiscard]] Locals visible() const;
  void show();
  void keepAlive();

  DebugScope *&innermost;
  DebugScope *const outer;
  const Locals &locals;
  /// The call of the inlined word that this block runs in.
  const SiteId frame;
  bool hasStopped = false;
};

} // namespace stacc::ir
