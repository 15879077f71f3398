#include "runtime/io/Store.h"

#include "runtime/host/Host.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Signals.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Utf8.h"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <optional>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <tuple>
#include <unistd.h>

namespace stacc::rt {
namespace {

using Status = struct stat;

bool exceedsSizeLimit(size_t size) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur;
}

int writeAndClose(File &file, std::string_view bytes) {
  const int error = writeAll(file.fd(), bytes);
  const int closeError = file.close();
  return error != 0 ? error : closeError;
}

/// Without the sync, a power cut could find the new name on the disk before the content.
int writeDurably(File &file, std::string_view bytes) {
  if (const int error = writeAll(file.fd(), bytes))
    return error;
  // EINVAL comes from a file system that has no such thing.
  if (fsync(file.fd()) != 0 && errno != EINVAL)
    return errno;
  return file.close();
}

/// Writes a new file beside the old one, and renames it over that. Gives nothing where that would
/// lose something, such as other links to the file or its owner, or is not allowed.
std::optional<int> replaceByRenaming(const char *path, const Status &old, std::string_view bytes) {
  char target[PATH_MAX];
  if (old.st_nlink != 1 || isSystemPath(path) || listxattr(path, nullptr, 0) > 0 ||
      !realpath(path, target))
    return std::nullopt;
  Buffer name;
  const std::string_view folder(target, std::strrchr(target, '/'));
  appendInteger(name << folder << "/.stacc-", getpid());
  const char *temporary = name.cString();

  File file(temporary, O_WRONLY | O_CREAT | O_EXCL, 0600);
  if (file.fd() < 0)
    return std::nullopt;
  std::optional<int> error;
  if (fchown(file.fd(), old.st_uid, old.st_gid) == 0 && fchmod(file.fd(), old.st_mode & 07777) == 0)
    error = writeDurably(file, bytes);
  if (error == 0 && rename(temporary, target) != 0)
    error.reset();
  if (error != 0)
    unlink(temporary);
  return error;
}

/// Adds to the end of a regular file, and takes the addition back if it does not all fit.
int extend(int fd, off_t oldSize, std::string_view bytes) {
  const int error = lseek(fd, oldSize, SEEK_SET) < 0 ? errno : writeAll(fd, bytes);
  if (error != 0 && ftruncate(fd, oldSize) != 0)
    return errno;
  return error;
}

/// Writes what lies beyond the old end first, so that a full disk shows before anything is lost.
int overwriteInPlace(File &file, off_t oldSize, std::string_view bytes) {
  if (exceedsSizeLimit(bytes.size()))
    return EFBIG;
  const size_t overlap = std::min<size_t>(oldSize, bytes.size());
  if (const int error = extend(file.fd(), oldSize, from(bytes, overlap)))
    return error;
  if (lseek(file.fd(), 0, SEEK_SET) < 0)
    return errno;
  if (const int error = writeAll(file.fd(), slice(bytes, 0, overlap)))
    return error;
  if (bytes.size() < static_cast<size_t>(oldSize) &&
      ftruncate(file.fd(), static_cast<off_t>(bytes.size())) != 0)
    return errno;
  return file.close();
}

int create(const char *path, std::string_view bytes) {
  const BlockedSignals blocked;
  File file(path, O_WRONLY | O_CREAT | O_APPEND);
  if (file.fd() < 0)
    return errno;
  const int error = writeAndClose(file, bytes);
  // The path may be a link that led nowhere, and that stays.
  if (char target[PATH_MAX]; error != 0 && realpath(path, target))
    unlink(target);
  return error;
}

/// Cuts off the `size` bytes that we appended from `start` on, if nobody has added to them.
void takeBack(int fd, off_t start, off_t size) {
  // The kernel grants a lease only if nobody else has the file open, and makes whoever opens it
  // next wait for us. It tells us of that with a signal, so we choose one that does nothing.
  if (size == 0 || fcntl(fd, F_SETSIG, SIGURG) != 0 || fcntl(fd, F_SETLEASE, F_WRLCK) != 0)
    return;
  if (Status now{}; fstat(fd, &now) == 0 && now.st_size == start + size)
    std::ignore = ftruncate(fd, start);
}

/// Nothing if the path is a regular file that is ours to manage.
std::optional<int> writeToStream(const char *path, const Status &status, std::string_view bytes) {
  for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) {
    if (isOpenAs(fd, status)) {
      flushOutput();
      return writeAll(fd, bytes);
    }
  }
  if (S_ISREG(status.st_mode))
    return std::nullopt;
  flushOutput();
  File file(path, O_WRONLY | O_APPEND);
  return file.fd() < 0 ? errno : writeAndClose(file, bytes);
}

} // namespace

int writeWholeFile(const char *path, std::string_view bytes) {
  Status status{};
  if (stat(path, &status) != 0)
    return errno == ENOENT ? create(path, bytes) : errno;
  if (const std::optional<int> error = writeToStream(path, status, bytes))
    return *error;

  // Opening also refuses a read-only file, which renaming would replace.
  File file(path, O_WRONLY);
  if (file.fd() < 0)
    return errno;
  const BlockedSignals blocked;
  const std::optional<int> error = replaceByRenaming(path, status, bytes);
  return error ? *error : overwriteInPlace(file, status.st_size, bytes);
}

int appendToFile(const char *path, std::string_view bytes) {
  Status status{};
  if (stat(path, &status) == 0)
    if (const std::optional<int> error = writeToStream(path, status, bytes))
      return *error;
  if (!bytes.empty() && exceedsSizeLimit(status.st_size + bytes.size()))
    return EFBIG;

  File file(path, O_WRONLY | O_CREAT | O_APPEND);
  if (file.fd() < 0)
    return errno;
  const BlockedSignals blocked;
  off_t start = -1;
  for (std::string_view rest = bytes; !rest.empty();) {
    const int error = writeSome(file.fd(), rest);
    const auto written = static_cast<off_t>(bytes.size() - rest.size());
    if (start < 0 && written > 0 && !rest.empty())
      start = lseek(file.fd(), 0, SEEK_CUR) - written;
    if (error != 0) {
      takeBack(file.fd(), start, written);
      return error;
    }
  }
  return file.close();
}

bool isOpenAs(int fd, const Status &file) {
  Status open{};
  return fstat(fd, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

bool isSystemPath(std::string_view path) {
  return path.starts_with("/dev/") || path.starts_with("/proc/");
}

} // namespace stacc::rt
