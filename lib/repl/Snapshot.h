// The stack and the names as they were before an input ran.
#pragma once

#include "lib/ast/Program.h"
#include "runtime/host/Host.h"

#include <span>
#include <vector>

namespace stacc::repl {

/// It holds each value, so the input's first update of one makes a copy.
class Snapshot {
public:
  explicit Snapshot(std::span<rt::Value> names);

  /// Of the names it keeps only these, which the input's next step may bind.
  void cover(std::span<const ast::NameId> mayBind);

  /// After a run that returned: whether a name now needs what the program has gained since `mark`.
  [[nodiscard]] bool namesDependOn(const ast::Program::Mark &mark) const;
  /// After a run that returned: gives the names their earlier values.
  void restoreNames();
  /// Puts back what that outcome undoes, and lets go of the rest. No image may be loaded.
  void settle(rt::Outcome outcome);

private:
  std::span<rt::Value> names;
  std::vector<ast::NameId> savedIds;
  std::vector<rt::Value> savedNames;
  std::vector<rt::Value> savedStack;
};

} // namespace stacc::repl
