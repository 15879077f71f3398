#include "lib/library/Folder.h"

#include <algorithm>
#include <filesystem>

namespace stacc::library {

namespace fs = std::filesystem;

const std::string &folder() {
  static const std::string path = [] {
    std::error_code ignored;
    const fs::path tool = fs::read_symlink("/proc/self/exe", ignored);
    return fs::weakly_canonical(tool.parent_path().parent_path() / STACC_LIBRARY_DIR, ignored);
  }();
  return path;
}

std::optional<std::string> fileOfModule(std::string_view name) {
  if (!name.starts_with(modulePrefix))
    return std::nullopt;
  name.remove_prefix(modulePrefix.size());
  if (name.ends_with(moduleExtension))
    name.remove_suffix(moduleExtension.size());
  if (!std::ranges::all_of(name, [](char letter) { return letter >= 'a' && letter <= 'z'; }))
    return std::nullopt;
  std::string file = folder() + '/' + std::string(name) + std::string(moduleExtension);
  std::error_code ignored;
  return fs::exists(file, ignored) ? std::optional(std::move(file)) : std::nullopt;
}

bool isModuleFile(std::string_view canonicalPath) {
  // The first test spares most programs the search for the folder.
  const std::string_view parent = canonicalPath.substr(0, canonicalPath.rfind('/'));
  return parent.ends_with("/std") && parent == folder();
}

} // namespace stacc::library
