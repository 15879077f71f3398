#include "lib/frontend/Frontend.h"

#include "lib/sema/Captures.h"

namespace stacc::frontend {

ParseResult Frontend::parse(const SourceInput &input, Mode mode, Diagnostics &diagnostics) {
  inputStart = program.mark();
  canUndo = false;
  const size_t earlierErrors = diagnostics.errorCount();
  const std::optional<uint32_t> file = loadSource(input, program.sources, diagnostics);
  if (!file) {
    program.rollBack(inputStart);
    return {};
  }

  ParseResult result = parseSource(*file, mode, diagnostics);
  canUndo = true;
  const bool hasErrors = diagnostics.errorCount() > earlierErrors;
  if ((hasErrors && !(result && isOnlyChecked(mode))) ||
      (result && !sema::computeCaptures(program, inputStart.blocks, diagnostics)))
    result = {};
  if (!result)
    discardInput();
  return result;
}

void Frontend::retractInput() {
  if (canUndo)
    undoInput(false);
}

void Frontend::discardInput() {
  if (!canUndo)
    return;
  undoInput(true);
  program.rollBack(inputStart);
  canUndo = false;
}

} // namespace stacc::frontend
