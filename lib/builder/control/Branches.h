// Branches, and the merging of Flows where control joins.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/state/State.h"

namespace stacc::ir {

class Branches : Part {
public:
  using Part::Part;

  void branch(ValueId flag, Action ifTrue, Action ifFalse);
  /// Builds `code` twice: for when the values all prove to be integers, and for when they do not.
  void branchOnIntegers(Values values, Action code);

  /// Ends the basic block with a test. Gives the one for true, and the one for false.
  std::pair<BasicBlockId, BasicBlockId> split(ValueId flag);
  /// Sets control aside, to be resumed or merged when it is known where it goes.
  Edge leave();
  void resume(const Edge &edge);
  /// Goes on from where all those edges meet. With none, the code is unreachable.
  void merge(std::vector<Edge> edges);
};

} // namespace stacc::ir
