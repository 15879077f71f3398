// Turns the analysed syntax of one input into the block that runs it.
#pragma once

#include "lib/frontend/Expander.h"
#include "lib/frontend/stacklang/Scopes.h"

#include <map>

namespace stacc::frontend::stacklang {

/// What one input hands on to the next.
struct Session {
  /// Whether later inputs may follow, which could do anything.
  bool interactive = false;
  NameUse use = {};
  std::map<std::string, ast::NameId, std::less<>> names = {};
  /// How many `}` there have been.
  int64_t blockCount = 0;

  // Names that no program can spell. Each is made when it is first needed.
  /// The name stack, as a list of idents.
  std::optional<ast::NameId> nameStack = {};
  std::optional<ast::NameId> hasLocalStacks = {};
  /// Runs a block, then restores every escaping name.
  std::optional<ast::NameId> runInOpenScope = {};
  std::optional<ast::NameId> showVariables = {};
};

ast::BlockId translate(const Tree &tree, Session &session, ast::Program &program,
                       Expander &expander);

} // namespace stacc::frontend::stacklang
