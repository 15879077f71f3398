// The texts that the editor has open, which stand in for their files.
#pragma once

#include "lib/lsp/Protocol.h"

#include <map>

namespace stacc::lsp {

/// The same text for every path that leads to one file, whether or not that exists.
std::string identityOfPath(const std::string &path);
/// As above, or else the URI itself.
std::string identityOfUri(const std::string &uri);
inline bool isPath(std::string_view identity) { return identity.starts_with('/'); }

struct Document {
  std::string uri;
  std::string text;
  /// The editor's count of its changes.
  int64_t version = 0;
  /// Never the same for two texts, of any documents.
  uint64_t revision = 0;
};

/// Changes whenever a source does, in the editor or on disk.
struct Stamp {
  uint64_t revision = 0;
  uint64_t inode = 0;
  int64_t size = 0;
  int64_t changedAt = 0;

  bool operator==(const Stamp &) const = default;
};

class Documents {
public:
  void open(const std::string &uri, std::string text, int64_t version);
  /// Applies the protocol's `contentChanges` in turn. False, with nothing changed, if the document
  /// is not open or one of them is malformed.
  bool change(const std::string &uri, const json::Value &changes, int64_t version);
  void close(const std::string &uri) { byIdentity.erase(identityOfUri(uri)); }

  /// Null if it is not open.
  [[nodiscard]] const Document *find(const std::string &identity) const;
  [[nodiscard]] const std::map<std::string, Document> &all() const { return byIdentity; }
  [[nodiscard]] Stamp stampOf(const std::string &identity) const;
  /// For an open document, the URI by which the editor knows it.
  [[nodiscard]] std::string uriOf(const std::string &identity) const;

private:
  std::map<std::string, Document> byIdentity;
  uint64_t revisions = 0;
};

} // namespace stacc::lsp
