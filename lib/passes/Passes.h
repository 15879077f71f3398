// The passes over the IR, in the order in which they run. They are the same at every optimisation
// level, so that a program's errors and the costs that the language promises are too.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// Which functions LLVM should optimise.
struct Effort {
  /// Code that runs at least this often, on average over its function, is hot.
  double minimumRuns = 0;
  /// In instructions. Beyond it, the code in the deepest loops comes first.
  size_t budget = 0;
  /// LLVM's time grows much faster than a function's size. The default is above the size at which
  /// the builder stops inlining words.
  size_t largestFunction = 8000;
};

/// Runs all the passes. With `verifies`, malformed IR ends the process after the pass that made it.
void runPasses(Module &module, const Effort &effort, bool verifies);

/// Removes versions that were built on an assumption that did not hold.
void removeUnusedFunctions(Module &module);
/// Removes bindings that all code has already taken as constants.
void removeUnreadBindings(Module &module);
void removeDeadCode(Module &module);
/// Turns a function's tail calls of itself into a loop.
void loopTailCalls(Module &module);
/// Carries a record or a short list through a join as its items.
void flattenCells(Module &module);
/// Reads from a sequence in place of a part of it.
void mergeSlices(Module &module);
/// Collects what is to become bytes or a string in bytes.
void packBuffers(Module &module);
/// Carries a number round a loop as a float too, where the loop computes with it as one.
void carryFloats(Module &module);
/// Runs the code of a `map` over text once for each distinct item.
void tabulateMaps(Module &module);
/// Moves the append that all the branches of a join make into the join.
void mergeAppends(Module &module);
/// Makes a function that calls itself more than once run its base case in place of those calls.
void inlineBaseCases(Module &module);
/// Lets errors name the call of a function that has only one.
void linkCallers(Module &module);
/// Cuts the top level into functions: one for each hot loop, and none very long.
void splitTopLevel(Module &module);
/// Finds the parameters that are only read, and so need no count.
void inferBorrowing(Module &module);
/// Lets a local that the code may update go out of a debugger's sight at its last use.
void letGoOfUpdatedLocals(Module &module);
/// Moves reads of a container ahead of its update, so that it need not be copied.
void readBeforeUpdates(Module &module);
/// Lets a loop use up a list that it reads for the last time.
void drainLists(Module &module);
/// Makes a container let go of an item that is about to be updated and stored back.
void vacateUpdatedItems(Module &module);
/// Makes a loop that updates one row of a table carry just that row.
void holdUpdatedRows(Module &module);
/// Makes a container let go of a cell just before its replacement is made.
void overwriteCells(Module &module);
/// Makes a record or a short list that dies hand over its items.
void dismantleCells(Module &module);
/// Lets a new one take the memory that it leaves.
void reuseCells(Module &module);
/// Adds the retains and releases.
void insertCounts(Module &module);
/// Takes each object out of a debugger's sight before it is given away or freed.
void hideDeadLocals(Module &module);
void findPureFunctions(Module &module);
void findHotFunctions(Module &module, const Effort &effort);

} // namespace stacc::ir
