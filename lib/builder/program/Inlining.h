// Decides which named words are built into their callers, from their size in the tree.
#pragma once

#include "lib/builder/program/NameTable.h"

namespace stacc::ir {

class InliningAdvisor {
public:
  InliningAdvisor(const ast::Program &program, NameTable &names, ast::BlockId main);

  /// Whether to inline the word's block in code that runs once, or in code that may be hot.
  bool favours(ast::BlockId block, ast::NameId name, bool runsOnce);
  /// Its number of nodes, with the words in it that would be inlined.
  size_t weight(ast::BlockId block) { return measure(block, 0).weight; }
  /// Of whatever a block or an ident of that type may run.
  size_t weight(Type code);
  /// Drops conclusions drawn from facts that may have changed.
  void startRound() { measures.clear(); }

private:
  struct Measure {
    size_t weight = 0;
    bool isRecursive = false;
    bool isBeingMeasured = false;
  };

  Measure measure(ast::BlockId block, unsigned depth);
  size_t weigh(ast::BlockId block, unsigned depth);
  bool fits(Measure callee, ast::NameId name, size_t limit);

  const ast::Program &program;
  NameTable &names;
  std::unordered_map<ast::NameId, unsigned> mentions;
  std::unordered_map<ast::BlockId, Measure> measures;
};

} // namespace stacc::ir
