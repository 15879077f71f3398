// Checks, calls into the runtime, and the ways that errors travel.
//
// Where no handler can be waiting, the runtime reports an error and never returns, so the code has
// no path for it. Elsewhere each failure is an edge of the graph, on which names are put back and
// values released as on any other.
#pragma once

#include "lib/builder/Part.h"

namespace stacc::ir {

/// Builder.h describes the methods that words use.
class Errors : Part {
public:
  using Part::Part;

  void require(ValueId flag, Action otherwise);
  void fail(std::string_view message, ValueId first, ValueId second);
  void failOnOverflow(ValueId overflows);
  void precedeOverflows(Action action, Action code);
  ValueId callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments, Type result,
                      bool canFail);
  void runWithHandler(ValueId body, ValueId handler);

  /// Whether a handler may be waiting, here or in a caller.
  [[nodiscard]] bool isCatchable() const;
  /// Sends an error that has been raised on to its handler.
  void propagate();
  /// Follows a call that may have raised an error.
  void testForFailure();

private:
  /// False if the body leaves values in memory, where what lies beneath them must then go first.
  bool attempt(ValueId body, ValueId handler);

  /// What must run before an overflow is raised, from the innermost out.
  struct Prelude {
    Action action;
    const Prelude *outer;
    /// `State::overflows` when the outermost began.
    unsigned earlierOverflows;
  };
  const Prelude *prelude = nullptr;

  bool isInTry = false;
  /// The path of each `try` that needs the stack in memory.
  std::set<uint64_t> spillingTries;
};

} // namespace stacc::ir
