#include "lib/passes/Gaps.h"

namespace stacc::ir {

std::vector<ValueId> openGap(Function &function, ValueId store, ValueId container, ValueId position,
                             Type item) {
  const SiteId site = function[store].site;
  const ValueId unshared =
      function.add({Op::Unshare, function[container].type, {container}, 0, nullptr, site});
  const ValueId moved = function.add({Op::Vacate, item, {unshared, position}, 0, nullptr, site});
  function[store].operands[0] = unshared;
  function[store].operands[1] = position;
  function[store].imm = 1;
  return {unshared, moved};
}

} // namespace stacc::ir
