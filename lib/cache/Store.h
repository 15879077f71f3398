// The cache's folder: one file for each key. Nothing here reports a failure, since a run can always
// do without the cache.
#pragma once

#include "lib/cache/Key.h"

#include <string>

namespace stacc::cache {

class Store {
public:
  /// The user's store, if the environment names a place for one. It touches no file, and holds none
  /// open between calls.
  static std::optional<Store> ofUser();

  /// What was saved under the key, if it is whole and only this user can have written it.
  [[nodiscard]] std::optional<std::string> load(const Key &key) const;
  /// Replaces the entry in one step, and removes the least recently used to stay within bounds.
  void save(const Key &key, std::string_view contents) const;
  void remove(const Key &key) const;

private:
  Store(std::string path, size_t firstToCreate, size_t capacity)
      : path(std::move(path)), firstToCreate(firstToCreate), capacity(capacity) {}

  void createFolders() const;

  std::string path;
  /// The folders that `path` names before this offset are not ours to create.
  size_t firstToCreate;
  /// In bytes.
  size_t capacity;
};

} // namespace stacc::cache
