// The open documents with their analyses, and the folders in which other sources are sought.
#pragma once

#include "lib/lsp/Analysis.h"

#include <set>

namespace stacc::lsp {

class Workspace {
public:
  Documents documents;
  /// By identity.
  std::set<std::string> folders;

  /// Up to date. It is kept, for as long as it stays so, if the source is open.
  std::shared_ptr<Analysis> analysisOf(const std::string &identity);
  void close(const std::string &uri);

  /// The identities of the open documents, and of the Stacc files beside them or under the folders.
  [[nodiscard]] std::set<std::string> sources() const;
  /// Whether the source holds that text: a quick test before reading it as a program.
  [[nodiscard]] bool mentions(const std::string &identity, std::string_view text) const;

private:
  std::map<std::string, std::shared_ptr<Analysis>> analyses;
};

} // namespace stacc::lsp
