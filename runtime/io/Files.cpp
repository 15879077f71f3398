// The helpers here give zero or an `errno`. A write to a regular file that fails leaves the file
// as it was.
#include "runtime/io/Files.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Encoding.h"
#include "runtime/io/Input.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <optional>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

namespace stacc::rt {
namespace {

using Status = struct stat;

constexpr size_t readSize = 65536;
/// Stands for the `errno` of a path that the system cannot even be given.
constexpr int nulInPath = -1;

void failOnFile(std::string_view verb, Str path, int error) {
  Buffer message;
  formatMessage(message, "{word} cannot ");
  Buffer quoted;
  show(quoted, toValue(path), PATH_MAX);
  message << verb << ' ';
  for (const char &byte : quoted.view())
    message << (byte == '\0' ? "\\0" : std::string_view(&byte, 1));
  if (error == nulInPath)
    message << ": a path may not hold the character NUL";
  else
    appendReason(message << ": ", error);
  failWithText(message.view());
}

bool isOpenAs(int fd, const Status &file) {
  Status open{};
  return fstat(fd, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

bool isSystemPath(std::string_view path) {
  return path.starts_with("/dev/") || path.starts_with("/proc/");
}

int readWhole(const char *path, const Status &status, Buffer &out) {
  if (!S_ISREG(status.st_mode))
    flushOutput();
  const File file(path, O_RDONLY);
  if (file.fd() < 0)
    return errno;
  // One byte more than the size lets the read that finds the end use the same buffer.
  for (size_t room = status.st_size + 1;;) {
    const size_t kept = out.size();
    checkLength(kept + room);
    const ssize_t size = readSome(file.fd(), {out.extend(room), room});
    if (size < 0)
      return errno;
    out.truncate(kept + size);
    if (size == 0)
      return 0;
    room = static_cast<size_t>(size) < room ? room - size : readSize;
  }
}

int writeAndClose(File &file, std::string_view bytes) {
  const int error = writeAll(file.fd(), bytes);
  const int closeError = file.close();
  return error != 0 ? error : closeError;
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
    error = writeAndClose(file, bytes);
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
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes.size() > limit.rlim_cur)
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
  File file(path, O_WRONLY | O_CREAT | O_APPEND);
  if (file.fd() < 0)
    return errno;
  const int error = writeAndClose(file, bytes);
  // The path may be a link that led nowhere, and that stays.
  if (char target[PATH_MAX]; error != 0 && realpath(path, target))
    unlink(target);
  return error;
}

int store(const char *path, std::string_view bytes, bool appends) {
  Status status{};
  if (stat(path, &status) != 0)
    return errno == ENOENT ? create(path, bytes) : errno;

  for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) {
    if (isOpenAs(fd, status)) {
      flushOutput();
      return writeAll(fd, bytes);
    }
  }
  if (!S_ISREG(status.st_mode))
    flushOutput();
  // Opening also refuses a read-only file, which renaming would replace.
  File file(path, O_WRONLY | (appends ? O_APPEND : 0));
  if (file.fd() < 0)
    return errno;
  if (!S_ISREG(status.st_mode))
    return writeAndClose(file, bytes);
  if (appends) {
    const int error = extend(file.fd(), status.st_size, bytes);
    return error != 0 ? error : file.close();
  }
  const std::optional<int> error = replaceByRenaming(path, status, bytes);
  return error ? *error : overwriteInPlace(file, status.st_size, bytes);
}

void storeOrFail(Str content, Str path, bool appends) {
  const Text text(content);
  Buffer name;
  Buffer scratch;
  const int error = appendSystemName(name, path)
                        ? store(name.cString(), toBytes(text, scratch), appends)
                        : nulInPath;
  if (error != 0)
    failOnFile("write", path, error);
}

Str readFile(Str path, bool decodes) {
  Buffer name;
  Buffer bytes;
  Status status{};
  int error = nulInPath;
  if (appendSystemName(name, path)) {
    error = stat(name.cString(), &status) == 0 ? 0 : errno;
    // Some of standard input may be in its buffer already.
    if (error == 0 && isSystemPath(name.view()) && isOpenAs(STDIN_FILENO, status))
      return stacc_read_all();
  }
  if (error == 0)
    error = readWhole(name.cString(), status, bytes);
  if (error != 0) {
    failOnFile("read", path, error);
    return emptyString;
  }
  Buffer scratch;
  return stringFromBytes(decodes ? decodeFile(bytes.view(), scratch) : bytes.view());
}

} // namespace

int writeWholeFile(const char *path, std::string_view bytes) { return store(path, bytes, false); }

Str readFileExactly(Str path) { return readFile(path, false); }
Str stacc_read_file(Str path) { return readFile(path, true); }

void stacc_write_file(Str content, Str path) { storeOrFail(content, path, false); }
void stacc_append_file(Str content, Str path) { storeOrFail(content, path, true); }

int64_t stacc_exists(Str path) {
  Buffer name;
  return toFlag(appendSystemName(name, path) && access(name.cString(), F_OK) == 0);
}

} // namespace stacc::rt
