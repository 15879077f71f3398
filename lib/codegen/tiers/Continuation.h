// The rest of a function from the head of one of its loops, as a function of its own.
//
// It stops where a loop around that one would start its next round, and hands over to that loop's
// continuation. So each value is either made in it or handed to it, and its loops keep their shape.
// Nothing here depends on what an instruction does.
#pragma once

#include "lib/ir/analysis/Cfg.h"

namespace stacc::codegen {

class Continuations {
public:
  explicit Continuations(const ir::Function &function) : function(function), cfg(function) {}

  /// What that continuation is handed: the earlier values that are still needed, and then the
  /// header's parameters.
  const std::vector<ir::ValueId> &handedTo(ir::BasicBlockId header);
  /// Its parameters are what it is handed.
  ir::Function from(ir::BasicBlockId header);

private:
  struct Region {
    /// In order, from the header on.
    std::vector<ir::BasicBlockId> blocks;
    std::set<ir::BasicBlockId> outerHeaders;
  };
  [[nodiscard]] Region regionFrom(ir::BasicBlockId header) const;
  std::span<const ir::ValueId> earlierValuesOf(ir::BasicBlockId header);

  const ir::Function &function;
  const ir::Cfg cfg;
  std::map<ir::BasicBlockId, std::vector<ir::ValueId>> handed;
};

} // namespace stacc::codegen
