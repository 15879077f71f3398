// The end of a function: its ways out agree on one signature, and become returns and tail calls.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/state/State.h"

namespace stacc::ir {

class Exits : Part {
public:
  using Part::Part;

  /// False if the version must be built again, with fewer arguments.
  bool finish();

private:
  [[nodiscard]] size_t untouchedArguments() const;
  bool hasTooManyArguments();
  void prepareTailCall(Exit &exit);
  void settleResults(std::span<const Exit> exits);
  void emitExit(Exit &exit);
};

} // namespace stacc::ir
