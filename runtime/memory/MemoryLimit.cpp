// This runs inside the allocator, so it uses only fixed buffers.
#include "runtime/memory/MemoryLimit.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <string_view>
#include <unistd.h>

namespace stacc::rt {
namespace {

constexpr size_t unlimited = SIZE_MAX;

/// The start of a file, or nothing if it cannot be read.
struct SmallFile {
  explicit SmallFile(const char *path) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
      return;
    const ssize_t size = read(fd, text, sizeof text - 1);
    text[std::max<ssize_t>(size, 0)] = '\0';
    close(fd);
  }
  /// What follows `label`, or null.
  [[nodiscard]] const char *after(const char *label) const {
    const char *found = std::strstr(text, label);
    return found ? found + std::strlen(label) : nullptr;
  }

  char text[4096] = "";
};

size_t parseSize(const char *text, size_t unit) {
  if (!text)
    return unlimited;
  const size_t count = std::strtoull(text, nullptr, 10);
  return count == 0 || count > unlimited / unit ? unlimited : count * unit;
}

/// The tightest limit on the group named at `group` and on its ancestors.
size_t controlGroupLimit(const char *group, const char *root, const char *fileName) {
  size_t limit = unlimited;
  if (!group)
    return limit;
  for (std::string_view folder(group, std::strcspn(group, "\n"));;) {
    char path[1024];
    std::snprintf(path, sizeof path, "%s/%.*s/%s", root, static_cast<int>(folder.size()),
                  folder.data(), fileName);
    limit = std::min(limit, parseSize(SmallFile(path).text, 1));
    if (folder.empty())
      return limit;
    const size_t slash = folder.rfind('/');
    folder = {folder.begin(), slash == std::string_view::npos ? 0 : slash};
  }
}

} // namespace

size_t memoryLimit(size_t bytesInUse) {
  if (const size_t chosen = parseSize(std::getenv("STACC_MEMORY_LIMIT"), size_t{1} << 20);
      chosen != unlimited)
    return chosen;

  size_t available = parseSize(SmallFile("/proc/meminfo").after("MemAvailable:"), 1024);
  if (available == unlimited)
    available = static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  const SmallFile groups("/proc/self/cgroup");
  const size_t limit =
      std::min({available + bytesInUse,
                controlGroupLimit(groups.after("0::/"), "/sys/fs/cgroup", "memory.max"),
                controlGroupLimit(groups.after(":memory:/"), "/sys/fs/cgroup/memory",
                                  "memory.limit_in_bytes")});
  return limit / 4 * 3;
}

} // namespace stacc::rt
