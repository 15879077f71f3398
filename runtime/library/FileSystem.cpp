#include "runtime/library/FileSystem.h"

#include "runtime/host/Error.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Files.h"
#include "runtime/io/Signals.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::rt {
namespace {

using Status = struct stat;

/// Gives `act` the path as the system takes it. That gives zero or an `errno`, which becomes the
/// error "cannot VERB PATH". False after it has failed.
template <typename Act>
bool onPath(std::string_view verb, Str path, Act act) {
  Buffer name;
  const int error = appendSystemName(name, path) ? act(name.cString()) : nulInPath;
  if (error != 0)
    failOnFile(verb, path, error);
  return error == 0;
}

int errorUnless(bool succeeded) { return succeeded ? 0 : errno; }

/// Zeros after it has failed.
Status statusOf(Str path) {
  Status status{};
  onPath("examine", path, [&](const char *name) { return errorUnless(stat(name, &status) == 0); });
  return status;
}

int readNames(const char *path, List *&names) {
  DIR *folder = opendir(path);
  if (!folder)
    return errno;
  for (const dirent *entry = nullptr; (errno = 0, entry = readdir(folder));)
    if (const std::string_view name = entry->d_name; name != "." && name != "..")
      push(names, toValue(stringFromBytes(name)));
  const int error = errno;
  closedir(folder);
  return error;
}

/// A new file gets the permissions of the original, so that a private file stays private.
int storeCopy(const char *path, std::string_view bytes, mode_t mode) {
  if (Status status{}; lstat(path, &status) == 0)
    return writeWholeFile(path, bytes);
  const BlockedSignals blocked;
  File file(path, O_WRONLY | O_CREAT | O_EXCL, mode & ACCESSPERMS);
  if (file.fd() < 0)
    return errno;
  int error = writeAll(file.fd(), bytes);
  if (error == 0)
    error = file.close();
  if (error != 0)
    unlink(path);
  return error;
}

/// The content of a regular file, at no cost in heap. Empty where the system cannot map it. Only
/// the kernel may read it: if the file shrinks meanwhile, that is an error and not a signal.
std::string_view mapFile(Str path, const Status &status) {
  Buffer name;
  if (!S_ISREG(status.st_mode) || isStandardInput(path) || !appendSystemName(name, path))
    return {};
  const File file(name.cString(), O_RDONLY);
  const auto size = static_cast<size_t>(status.st_size);
  void *start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.fd(), 0);
  return start == MAP_FAILED ? std::string_view()
                             : std::string_view(static_cast<char *>(start), size);
}

} // namespace

List *stacc_list_folder(Str path) {
  List *names = newList(0, Tag::String);
  if (onPath("list", path, [&](const char *name) { return readNames(name, names); }))
    return names;
  release(toValue(names));
  return nullptr;
}

Str stacc_file_kind(Str path, int64_t followsLinks) {
  Status status{};
  onPath("examine", path, [&](const char *name) {
    const int error = errorUnless((followsLinks ? stat : lstat)(name, &status) == 0);
    return error == ENOENT || error == ENOTDIR ? 0 : error;
  });
  return makeString(status.st_mode == 0       ? ""
                    : S_ISREG(status.st_mode) ? "file"
                    : S_ISDIR(status.st_mode) ? "folder"
                    : S_ISLNK(status.st_mode) ? "link"
                                              : "other");
}

int64_t stacc_file_size(Str path) { return statusOf(path).st_size; }

double stacc_file_time(Str path) {
  const timespec time = statusOf(path).st_mtim;
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

Str stacc_real_path(Str path) {
  char real[PATH_MAX];
  const auto resolve = [&](const char *name) { return errorUnless(realpath(name, real)); };
  return onPath("resolve", path, resolve) ? stringFromBytes(real) : emptyString;
}

void stacc_make_folder(Str path) {
  onPath("make", path, [](const char *name) {
    const int error = errorUnless(mkdir(name, ACCESSPERMS) == 0);
    Status status{};
    return error != 0 && stat(name, &status) == 0 && S_ISDIR(status.st_mode) ? 0 : error;
  });
}

Str stacc_make_unique_folder(Str path) {
  Buffer made;
  const auto make = [&](const char *name) {
    (made << name).cString();
    return errorUnless(mkdtemp(made.data()));
  };
  return onPath("make", path, make) ? stringFromBytes(made.view()) : emptyString;
}

void stacc_delete(Str path) {
  onPath("delete", path, [](const char *name) { return errorUnless(std::remove(name) == 0); });
}

void stacc_rename(Str from, Str to) {
  Buffer oldName;
  const auto find = [&](const char *name) {
    Status status{};
    return errorUnless(lstat((oldName << name).cString(), &status) == 0);
  };
  if (onPath("rename", from, find))
    onPath("rename to", to,
           [&](const char *name) { return errorUnless(std::rename(oldName.data(), name) == 0); });
}

void stacc_copy_file(Str from, Str to) {
  const Status status = statusOf(from);
  if (isFailing())
    return;
  const auto store = [&](std::string_view bytes) {
    onPath("write", to, [&](const char *name) { return storeCopy(name, bytes, status.st_mode); });
  };
  if (const std::string_view mapped = mapFile(from, status); !mapped.empty()) {
    store(mapped);
    munmap(const_cast<char *>(mapped.data()), mapped.size());
  } else if (const Bytes *bytes = stacc_read_bytes(from)) {
    store(bytes->view());
    release(toValue(bytes));
  }
}

} // namespace stacc::rt
