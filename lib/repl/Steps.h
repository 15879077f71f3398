// Cuts an input into steps that run one after another, so that the code for a call of a large word
// does not depend on the rest of the line, and can be kept.
#pragma once

#include "lib/ast/Program.h"
#include "runtime/Layout.h"

#include <span>

namespace stacc::repl {

struct Step {
  ast::BlockId block = 0;
  bool isWorthKeeping = false;
};

/// Adds a block to the program for each step, unless `main` is the only one.
std::vector<Step> cutIntoSteps(ast::Program &program, ast::BlockId main,
                               std::span<const rt::Value> names);

/// A step as it would compile, whichever input it was typed in.
struct Wording {
  /// The input began at `start`.
  static Wording of(const ast::Program &program, ast::BlockId step,
                    const ast::Program::Mark &start);

  std::string key;
  /// Where its nodes are. Steps with one key list theirs in one order.
  std::vector<SourceSpan> spans;
};

} // namespace stacc::repl
