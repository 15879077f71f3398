#include "lib/format/Format.h"

#include "lib/format/Layout.h"
#include "lib/format/Spacing.h"
#include "lib/frontend/stacc/Parser.h"

namespace stacc::format {
namespace {

std::string formatOnce(const std::string &text) {
  SourceManager sources;
  std::vector<Piece> pieces = cutIntoPieces(sources, sources.add({{}, text}));
  chooseGaps(pieces);
  return layOut(std::move(pieces));
}

} // namespace

std::optional<std::string> formatSource(const SourceInput &input, ast::Program &scratch,
                                        Diagnostics &diagnostics) {
  const std::optional<uint32_t> file = loadSource(input, scratch.sources, diagnostics);
  if (!file || !frontend::stacc_syntax::checkSyntax(scratch, *file, diagnostics))
    return std::nullopt;
  // A round can undo the reason for a wide gap, by moving or breaking the line beside it. This
  // ends, because after the first round gaps only shrink, and line breaks are only added.
  for (std::string text = scratch.sources.file(*file).text;;) {
    std::string next = formatOnce(text);
    if (next == text)
      return text;
    if (next.size() > maxSourceSize) {
      diagnostics.fileError(input.path, "cannot format it: it would grow too large to be read");
      return std::nullopt;
    }
    text = std::move(next);
  }
}

} // namespace stacc::format
