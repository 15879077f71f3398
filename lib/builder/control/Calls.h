// Calls: known code is inlined or called directly, and only the rest goes through memory.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/program/Version.h"

namespace stacc::ir {

class Calls : Part {
public:
  using Part::Part;

  /// Runs a block or an ident.
  void invoke(ValueId code, bool isTail);
  /// `name` is the one through which the block was reached, if any.
  void invokeBlock(ValueId closure, ast::NameId name, bool isTail);
  void runInline(ast::BlockId block, Values captures, bool isTail);
  /// A call that is no tail call, of a version that takes those arguments.
  void call(const Version &callee, std::vector<ValueId> arguments);

  /// Whether the function has grown so that nothing more is built into it.
  [[nodiscard]] bool isOverBudget() const;
  void renewBudget() { inlinedNodes = 0; }

private:
  void dispatchBlock(ValueId closure, std::span<const ClosureType> shapes, ast::NameId name,
                     bool isTail);
  bool shouldInline(ast::BlockId block, ast::NameId name, bool isTail);
  /// Whether it is a short word that is about to take a known block, as `if` does.
  bool isLikeControlWord(ast::BlockId block);
  void callBlock(ast::BlockId block, const std::vector<ValueId> &captures, ast::NameId name,
                 bool isTail, bool maySpeculate);
  void callUnknown(ValueId code, bool isTail);
  /// What a callee does, this function does.
  void adopt(const Signature &callee);

  /// The blocks that are being built into this point, outermost first.
  std::vector<ast::BlockId> activeBlocks;
  unsigned identDepth = 0;
  /// Those of rewound trials count too, since they took time to build.
  size_t inlinedNodes = 0;
};

} // namespace stacc::ir
