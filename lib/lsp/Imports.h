// The imports that a source has, and the one that it needs for a word of the library.
#pragma once

#include "lib/lsp/Analysis.h"

namespace stacc::lsp {

struct Import {
  /// The string that names it.
  SourceSpan span;
  /// Its index among the program's sources.
  uint32_t file;
};
/// Those of the source itself that could be read, in order.
std::vector<Import> importsOf(Analysis &analysis);

/// Where an import is added: after the comment that heads the file and before all code, so that it
/// hides no word of another import.
class ImportSite {
public:
  explicit ImportSite(Analysis &analysis);

  [[nodiscard]] uint32_t offset() const { return start; }
  [[nodiscard]] std::string textFor(std::string_view module) const;
  [[nodiscard]] json::Value editFor(std::string_view module) const;

private:
  uint32_t start = 0;
  Position position;
  std::string ending;
};

} // namespace stacc::lsp
