#include "lib/lsp/Documents.h"

#include "lib/lsp/Lines.h"

#include <filesystem>
#include <sys/stat.h>

namespace stacc::lsp {

std::string identityOfPath(const std::string &path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : canonical.string();
}

std::string identityOfUri(const std::string &uri) {
  const std::optional<std::string> path = pathOfUri(uri);
  return path ? identityOfPath(*path) : uri;
}

void Documents::open(const std::string &uri, std::string text, int64_t version) {
  byIdentity[identityOfUri(uri)] = {uri, std::move(text), version, ++revisions};
}

bool Documents::change(const std::string &uri, const json::Value &changes, int64_t version) {
  const Document *document = find(identityOfUri(uri));
  if (!document || !changes.getAsArray())
    return false;
  std::string text = document->text;
  for (const json::Value &change : itemsOf(changes)) {
    const std::optional<llvm::StringRef> inserted = member(change, {"text"}).getAsString();
    const json::Value &replaced = member(change, {"range"});
    const std::optional<Range> range = readRange(replaced);
    if (!inserted || (!range && replaced != nullptr))
      return false;
    const Lines lines(text);
    const size_t start = range ? lines.offsetOf(range->start) : 0;
    const size_t end = range ? lines.offsetOf(range->end) : text.size();
    text.replace(start, end - start, std::string_view(*inserted));
  }
  open(uri, std::move(text), version);
  return true;
}

const Document *Documents::find(const std::string &identity) const {
  const auto found = byIdentity.find(identity);
  return found == byIdentity.end() ? nullptr : &found->second;
}

Stamp Documents::stampOf(const std::string &identity) const {
  if (const Document *document = find(identity))
    return {document->revision};
  struct stat status{};
  if (stat(identity.c_str(), &status) != 0)
    return {};
  constexpr int64_t nanoseconds = 1'000'000'000;
  return {0, status.st_ino, status.st_size,
          status.st_ctim.tv_sec * nanoseconds + status.st_ctim.tv_nsec};
}

std::string Documents::uriOf(const std::string &identity) const {
  const Document *document = find(identity);
  return document ? document->uri : uriOfPath(identity);
}

} // namespace stacc::lsp
