// An entry is a Header and then the contents. It is written under a name of its own and renamed, so
// runs need no lock. Nothing is synced: what a crash leaves half-written fails the checksum.
#include "lib/cache/Store.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <dirent.h>
#include <fcntl.h>
#include <memory>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::cache {
namespace {

constexpr size_t mebibyte = size_t{1} << 20;
constexpr size_t defaultCapacity = 128 * mebibyte;
/// Each save looks at every entry, which for this many takes about half a millisecond.
constexpr size_t mostEntries = 500;

struct Header {
  /// So that a file under another's name is not taken for that.
  Key key;
  uint32_t size;
  uint64_t checksum;

  bool operator==(const Header &) const = default;
};

Header headerFor(const Key &key, std::string_view contents) {
  return {key, static_cast<uint32_t>(contents.size()),
          llvm::xxh3_64bits(llvm::StringRef(contents))};
}

std::string nameOf(const Key &key) { return llvm::toHex(key, /*LowerCase=*/true); }

/// True also of what an unfinished save left behind.
bool isNameOfEntry(std::string_view name) {
  return llvm::all_of(name.substr(0, name.find('.')), llvm::isHexDigit) &&
         std::min(name.find('.'), name.size()) == 2 * sizeof(Key);
}

class Descriptor {
public:
  explicit Descriptor(int number) : number(number) {}
  Descriptor(const Descriptor &) = delete;
  Descriptor &operator=(const Descriptor &) = delete;
  ~Descriptor() {
    if (number >= 0)
      close(number);
  }

  /// Gives nothing if it did not open, or belongs to another user.
  [[nodiscard]] std::optional<struct stat> statusIfOwned() const {
    struct stat status{};
    if (fstat(number, &status) != 0 || status.st_uid != geteuid())
      return std::nullopt;
    return status;
  }

  const int number;
};

Descriptor openFolder(const std::string &path) {
  return Descriptor(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

/// Takes away any rights of others. False if the folder is not this user's.
bool makePrivate(const Descriptor &folder) {
  const std::optional<struct stat> status = folder.statusIfOwned();
  return status && ((status->st_mode & (S_IRWXG | S_IRWXO)) == 0 ||
                    fchmod(folder.number, status->st_mode & S_IRWXU) == 0);
}

bool readWhole(const Descriptor &file, void *bytes, size_t size) {
  return read(file.number, bytes, size) == static_cast<ssize_t>(size);
}

/// A file takes less than it is given only when there is no room for the rest.
bool writeWhole(const Descriptor &file, const void *bytes, size_t size) {
  return write(file.number, bytes, size) == static_cast<ssize_t>(size);
}

/// A write past the limit would raise SIGXFSZ.
bool isWithinFileLimit(size_t size) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && size <= limit.rlim_cur;
}

void evict(const Descriptor &folder, size_t capacity) {
  const auto closeListing = [](DIR *listing) { closedir(listing); };
  const std::unique_ptr<DIR, decltype(closeListing)> listing(
      fdopendir(fcntl(folder.number, F_DUPFD_CLOEXEC, 0)));
  if (!listing)
    return;
  struct Entry {
    std::pair<time_t, long> lastUse;
    size_t size;
    std::string name;
  };
  std::vector<Entry> entries;
  while (const dirent *found = readdir(listing.get())) {
    struct stat status{};
    if (isNameOfEntry(found->d_name) &&
        fstatat(folder.number, found->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0)
      entries.push_back({{status.st_mtim.tv_sec, status.st_mtim.tv_nsec},
                         static_cast<size_t>(status.st_size),
                         found->d_name});
  }
  std::ranges::sort(entries, std::greater(), &Entry::lastUse);
  size_t kept = 0;
  for (const Entry &entry : entries) {
    if (entry.size <= capacity && kept < mostEntries) {
      capacity -= entry.size;
      ++kept;
    } else {
      unlinkat(folder.number, entry.name.c_str(), 0);
    }
  }
}

size_t chosenCapacity() {
  const char *text = std::getenv("STACC_CACHE_LIMIT");
  uint32_t mebibytes = 0;
  return text && llvm::to_integer(text, mebibytes, 10) ? mebibytes * mebibyte : defaultCapacity;
}

/// The XDG specification says to ignore a relative path.
std::string absolutePathIn(const char *variable) {
  const char *value = std::getenv(variable);
  return value && *value == '/' ? value : "";
}

} // namespace

std::optional<Store> Store::ofUser() {
  if (const std::string caches = absolutePathIn("XDG_CACHE_HOME"); !caches.empty())
    return Store(caches + "/stacc/", 1, chosenCapacity());
  if (const std::string home = absolutePathIn("HOME"); !home.empty())
    return Store(home + "/.cache/stacc/", home.size() + 1, chosenCapacity());
  return std::nullopt;
}

std::optional<std::string> Store::load(const Key &key) const {
  const Descriptor folder = openFolder(path);
  if (!makePrivate(folder))
    return std::nullopt;
  // Whatever is there may be a link, or a pipe that nobody writes to.
  const Descriptor file(
      openat(folder.number, nameOf(key).c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK));
  const std::optional<struct stat> status = file.statusIfOwned();
  Header header{};
  if (!status || !S_ISREG(status->st_mode) || (status->st_mode & (S_IWGRP | S_IWOTH)) != 0 ||
      !readWhole(file, &header, sizeof header) ||
      static_cast<size_t>(status->st_size) != sizeof header + header.size || header.size > capacity)
    return std::nullopt;
  std::string contents(header.size, '\0');
  if (!readWhole(file, contents.data(), contents.size()) || header != headerFor(key, contents))
    return std::nullopt;
  futimens(file.number, nullptr);
  return contents;
}

void Store::createFolders() const {
  for (size_t end = firstToCreate; (end = path.find('/', end)) != std::string::npos; ++end) {
    // Under `sudo`, a folder of root's in a user's home would lock that user out of it.
    struct stat parent{};
    if (stat(path.substr(0, path.rfind('/', end - 1) + 1).c_str(), &parent) == 0 &&
        (geteuid() != 0 || parent.st_uid == 0))
      mkdir(path.substr(0, end).c_str(), S_IRWXU);
  }
}

void Store::save(const Key &key, std::string_view contents) const {
  const size_t size = sizeof(Header) + contents.size();
  if (size > std::min<size_t>(capacity, INT32_MAX) || !isWithinFileLimit(size))
    return;
  if (access(path.c_str(), F_OK) != 0)
    createFolders();
  const Descriptor folder = openFolder(path);
  if (!makePrivate(folder))
    return;
  const std::string name = nameOf(key);
  const std::string draft = name + '.' + std::to_string(getpid());
  const Descriptor file(openat(folder.number, draft.c_str(),
                               O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR));
  const Header header = headerFor(key, contents);
  if (!writeWhole(file, &header, sizeof header) ||
      !writeWhole(file, contents.data(), contents.size()) ||
      renameat(folder.number, draft.c_str(), folder.number, name.c_str()) != 0)
    unlinkat(folder.number, draft.c_str(), 0);
  evict(folder, capacity);
}

void Store::remove(const Key &key) const {
  if (const Descriptor folder = openFolder(path); makePrivate(folder))
    unlinkat(folder.number, nameOf(key).c_str(), 0);
}

} // namespace stacc::cache
