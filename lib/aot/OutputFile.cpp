#include "lib/aot/OutputFile.h"

#include "lib/aot/Signals.h"
#include "runtime/io/Descriptor.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::aot {
namespace {

namespace fs = std::filesystem;

// These give 0 or an errno.

int closeAfter(int descriptor, int error) {
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

int writeInPlace(const std::string &path, std::string_view bytes) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return descriptor < 0 ? errno : closeAfter(descriptor, rt::writeAll(descriptor, bytes));
}

int replace(const fs::path &path, std::string_view bytes, FileKind kind) {
  const mode_t mask = umask(0);
  umask(mask);
  const mode_t mode = (kind == FileKind::Executable ? 0777 : 0666) & ~mask;

  const DeferredSignals deferred;
  std::string temporary = path.parent_path() / ".staccc-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0)
    return errno;
  // Some file systems have no permissions to set.
  fchmod(descriptor, mode);
  int error = rt::writeAll(descriptor, bytes);
  // Otherwise a power cut could leave an empty file where a good one was.
  if (error == 0 && access(path.c_str(), F_OK) == 0 && fsync(descriptor) != 0 && errno != EINVAL)
    error = errno;
  error = closeAfter(descriptor, error);
  if (error == 0 && rename(temporary.c_str(), path.c_str()) != 0)
    error = errno;
  if (error != 0)
    unlink(temporary.c_str());
  return error;
}

int writeFile(const std::string &path, std::string_view bytes, FileKind kind) {
  struct stat existing{};
  if (stat(path.c_str(), &existing) != 0) {
    if (errno != ENOENT || path.empty())
      return errno;
  } else if (!S_ISREG(existing.st_mode)) {
    return writeInPlace(path, bytes);
  }

  // Unlike fs::canonical, this also follows a link to a file that is yet to be made.
  fs::path target = path;
  std::error_code error;
  while (fs::is_symlink(target, error)) {
    // /dev/stdout names an open file, which replacing would cut off from its other writers.
    if (fs::equivalent(target.parent_path(), "/proc/self/fd", error))
      return writeInPlace(path, bytes);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return replace(target, bytes, kind);
}

} // namespace

Error writeOutput(const std::string &path, std::string_view bytes, FileKind kind) {
  const bool toStdout = path == "-";
  const int error = toStdout ? rt::writeAll(STDOUT_FILENO, bytes) : writeFile(path, bytes, kind);
  if (error == 0)
    return std::nullopt;
  return fmt::format("cannot write {}: {}", toStdout ? "to standard output" : '`' + path + '`',
                     std::strerror(error));
}

} // namespace stacc::aot
