// The formatter's result as an edit for each run of white space that changes, so that the editor's
// cursor, marks and folds stay where they are.
#include "lib/format/Format.h"
#include "lib/format/SavedForm.h"
#include "lib/lsp/Features.h"
#include "lib/support/Text.h"

namespace stacc::lsp {

Reply formatting(const Query &query) {
  const std::string_view text = query.analysis.text();
  ast::Program scratch;
  Diagnostics ignored(scratch.sources);
  const std::optional<std::string> formatted =
      format::formatSource(SourceInput::text({}, std::string(text)), scratch, ignored);
  if (!formatted)
    return nullptr;

  const std::string_view lineEnd = query.analysis.lineEnd();
  json::Array edits;
  std::string_view old = text;
  for (std::string_view now = *formatted; !old.empty() || !now.empty();) {
    const std::string_view oldSpace = old.substr(0, findNonSpace(old));
    const std::string_view newSpace = now.substr(0, findNonSpace(now));
    if (oldSpace != newSpace)
      edits.push_back(
          textEdit(query.analysis.lines().rangeOf(text.size() - old.size(), oldSpace.size()),
                   format::withLineEnds(newSpace, lineEnd)));
    old.remove_prefix(oldSpace.size());
    now.remove_prefix(newSpace.size());
    old.remove_prefix(old.empty() ? 0 : firstCharacter(old).size);
    now.remove_prefix(now.empty() ? 0 : firstCharacter(now).size);
  }
  return edits;
}

} // namespace stacc::lsp
