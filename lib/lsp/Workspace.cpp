#include "lib/lsp/Workspace.h"

#include <filesystem>

namespace stacc::lsp {
namespace {

namespace fs = std::filesystem;

/// Leaves out what is hidden, and follows no link to a folder, which could lead in a circle.
void findSources(const fs::path &folder, bool descends, std::set<std::string> &found) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::error_code ignored;
    const fs::path &path = entry->path();
    if (path.filename().native().starts_with('.'))
      continue;
    if (path.extension() == frontend::languages()[0].extension && entry->is_regular_file(ignored))
      found.insert(identityOfPath(path));
    else if (descends && !entry->is_symlink(ignored) && entry->is_directory(ignored))
      findSources(path, descends, found);
  }
}

} // namespace

std::shared_ptr<Analysis> Workspace::analysisOf(const std::string &identity) {
  if (!documents.find(identity))
    return std::make_shared<Analysis>(documents, identity);
  std::shared_ptr<Analysis> &kept = analyses[identity];
  if (!kept || !kept->isCurrent()) {
    kept.reset();
    kept = std::make_shared<Analysis>(documents, identity);
  }
  return kept;
}

void Workspace::close(const std::string &uri) {
  analyses.erase(identityOfUri(uri));
  documents.close(uri);
}

std::set<std::string> Workspace::sources() const {
  std::set<std::string> found;
  for (const std::string &folder : folders)
    findSources(folder, true, found);
  for (const auto &[identity, document] : documents.all()) {
    found.insert(identity);
    if (isPath(identity))
      findSources(fs::path(identity).parent_path(), false, found);
  }
  return found;
}

bool Workspace::mentions(const std::string &identity, std::string_view text) const {
  if (const Document *document = documents.find(identity))
    return document->text.find(text) != std::string::npos;
  SourceManager sources;
  Diagnostics ignored(sources);
  const std::optional<uint32_t> file = loadSource(SourceInput::file(identity), sources, ignored);
  return file && sources.file(*file).text.find(text) != std::string::npos;
}

} // namespace stacc::lsp
