#include "lib/repl/History.h"

#include "runtime/io/Descriptor.h"

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::repl {
namespace {

/// The XDG specification says to ignore a relative path.
std::string stateFolder() {
  if (const char *state = std::getenv("XDG_STATE_HOME"); state && *state == '/')
    return state;
  const char *home = std::getenv("HOME");
  return home && *home ? std::string(home) + "/.local/state" : "";
}

/// What is typed may be secret, so only its owner can read it.
bool writePrivately(const std::string &path, int flags, std::string_view text) {
  rt::File file(path.c_str(), O_WRONLY | O_CREAT | flags, S_IRUSR | S_IWUSR);
  return file.fd() >= 0 && rt::writeAll(file.fd(), text) == 0 && file.close() == 0;
}

} // namespace

HistoryFile::HistoryFile(std::string_view language) {
  const std::string folder = stateFolder();
  if (folder.empty())
    return;
  path = fmt::format("{}/stacc/{}_history", folder, language);
  for (size_t end = 0; (end = path.find('/', end + 1)) != std::string::npos;)
    mkdir(path.substr(0, end).c_str(), S_IRWXU);
}

std::vector<std::string> HistoryFile::load() const {
  std::vector<std::string> lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);)
    lines.push_back(std::move(line));
  const bool hasGrownLong = lines.size() > 2 * keptLines;
  lines.erase(lines.begin(), lines.end() - std::min<ptrdiff_t>(std::ssize(lines), keptLines));
  if (hasGrownLong) {
    std::string text;
    for (const std::string &line : lines)
      text += line + '\n';
    const std::string trimmed = fmt::format("{}.{}", path, getpid());
    if (!writePrivately(trimmed, O_TRUNC, text) || std::rename(trimmed.c_str(), path.c_str()) != 0)
      std::remove(trimmed.c_str());
  }
  return lines;
}

void HistoryFile::append(std::string_view line) const {
  writePrivately(path, O_APPEND, std::string(line) + '\n');
}

} // namespace stacc::repl
