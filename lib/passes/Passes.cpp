#include "lib/passes/Passes.h"

#include "lib/ir/Verifier.h"

#include <fmt/core.h>

#include <array>
#include <cstdlib>

namespace stacc::ir {
namespace {

struct Pass {
  std::string_view name;
  void (*run)(Module &);
  /// Whether the IR has its retains and releases after it.
  bool hasCounts = false;
};

constexpr std::array passes = {
    Pass{"building", removeUnusedFunctions},
    Pass{"unread bindings", removeUnreadBindings},
    Pass{"tail calls", loopTailCalls},
    Pass{"dead code", removeDeadCode},
    Pass{"flattening", flattenCells},
    Pass{"slices", mergeSlices},
    Pass{"buffers", packBuffers},
    Pass{"floats", carryFloats},
    Pass{"dead cells", removeDeadCode},
    Pass{"tables", tabulateMaps},
    Pass{"merging appends", mergeAppends},
    Pass{"early purity", findPureFunctions},
    Pass{"base cases", inlineBaseCases},
    Pass{"callers", linkCallers},
    Pass{"splitting", splitTopLevel},
    Pass{"borrowing", inferBorrowing},
    Pass{"updated locals", letGoOfUpdatedLocals},
    Pass{"early reads", readBeforeUpdates},
    Pass{"dead reads", removeDeadCode},
    Pass{"draining", drainLists},
    Pass{"vacating", vacateUpdatedItems},
    Pass{"draining rows", drainLists},
    Pass{"holding rows", holdUpdatedRows},
    Pass{"overwriting", overwriteCells},
    Pass{"dismantling", dismantleCells},
    Pass{"reuse", reuseCells},
    Pass{"counts", insertCounts, true},
    Pass{"dead locals", hideDeadLocals, true},
    Pass{"purity", findPureFunctions, true},
};

} // namespace

void runPasses(Module &module, const Effort &effort, bool verifies) {
  for (const Pass &pass : passes) {
    pass.run(module);
    if (!verifies)
      continue;
    if (const std::string fault = findFault(module, pass.hasCounts); !fault.empty()) {
      fmt::print(stderr, "internal error: malformed IR after {}: {}\n", pass.name, fault);
      std::abort();
    }
  }
  findHotFunctions(module, effort);
}

} // namespace stacc::ir
