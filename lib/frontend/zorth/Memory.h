// Zorth's cells. Each of the first variables is a name of the core, so that `x @` and `x !` work on
// registers; the other cells are one list. A computed address costs one comparison to tell which.
#pragma once

#include "lib/frontend/Expander.h"
#include "lib/frontend/Nodes.h"

#include <optional>

namespace stacc::frontend::zorth {

/// The cells beneath it are input and output.
inline constexpr int64_t firstVariable = 3;

class Memory {
public:
  /// No later input can change `variableCount`, so the REPL must give 0.
  Memory(ast::Program &program, Expander &expander, size_t variableCount);

  /// The name that holds the cell, if one does.
  [[nodiscard]] std::optional<ast::NameId> nameOf(int64_t address) const;
  /// `@` and `!`, for any address.
  ast::Node fetch(SourceSpan span);
  ast::Node store(SourceSpan span);
  /// What must run before the nodes that were made since the last call.
  Nodes takePrelude();

private:
  enum class Access : uint8_t { Fetch, Store };

  [[nodiscard]] int64_t firstListed() const { return firstVariable + std::ssize(named); }
  ast::NameId define(std::string spelling, ast::Node value);
  ast::NameId list();
  ast::BlockId buildAccess(Access access);
  Nodes search(Access access, int64_t first, int64_t end);
  Nodes accessCell(Access access, int64_t address);
  Nodes ifBelow(int64_t limit, Nodes below, Nodes otherwise);

  // Pointers, so that a copy can stand for an earlier state.
  ast::Program *program;
  Expander *expander;
  std::vector<ast::NameId> named;
  std::optional<ast::NameId> listed;
  std::optional<ast::BlockId> fetchBlock;
  std::optional<ast::BlockId> storeBlock;
  Nodes prelude;
};

} // namespace stacc::frontend::zorth
