// This runs inside the allocator, so it uses only fixed buffers.
#include "runtime/memory/AvailableMemory.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <string_view>
#include <unistd.h>

namespace stacc::rt {
namespace {

/// Version 1 of control groups writes "no limit" as a number just below 2^63.
constexpr size_t largestRealLimit = size_t{1} << 62;

/// Where one version of control groups keeps its figures.
struct Hierarchy {
  /// What comes before the group's path in /proc/self/cgroup.
  const char *label;
  std::string_view root;
  std::string_view limitFile;
  std::string_view usageFile;
  /// The lines of memory.stat that count cached files.
  const char *cacheLabels[2];
};
constexpr Hierarchy hierarchies[] = {
    {":memory:/",
     "/sys/fs/cgroup/memory/",
     "/memory.limit_in_bytes",
     "/memory.usage_in_bytes",
     {"\ntotal_inactive_file ", "\ntotal_active_file "}},
    {"0::/",
     "/sys/fs/cgroup/",
     "/memory.max",
     "/memory.current",
     {"\ninactive_file ", "\nactive_file "}},
};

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

size_t numberOr(const char *text, size_t otherwise) {
  char *end = nullptr;
  const size_t number = text ? std::strtoull(text, &end, 10) : 0;
  return text && end != text ? number : otherwise;
}

size_t leftInGroup(const Hierarchy &hierarchy, std::string_view group, size_t enough) {
  const auto readFile = [&](std::string_view name) {
    // The group's path came from a SmallFile.
    char path[2 * sizeof(SmallFile)];
    char *end = path;
    for (const std::string_view part : {hierarchy.root, group, name})
      end = std::ranges::copy(part, end).out;
    *end = '\0';
    return SmallFile(path);
  };
  const size_t limit = numberOr(readFile(hierarchy.limitFile).text, unlimitedMemory);
  if (limit > largestRealLimit)
    return unlimitedMemory;
  size_t used = numberOr(readFile(hierarchy.usageFile).text, 0);
  if (used > limit || limit - used < enough) {
    const SmallFile statistics = readFile("/memory.stat");
    for (const char *label : hierarchy.cacheLabels)
      used -= std::min(used, numberOr(statistics.after(label), 0));
  }
  return limit - std::min(limit, used);
}

} // namespace

size_t memoryLeftInMachine() {
  const size_t kibibytes = numberOr(SmallFile("/proc/meminfo").after("MemAvailable:"), 0);
  return kibibytes != 0 ? kibibytes * 1024
                        : static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
}

size_t memoryLeftInControlGroup(size_t enough) {
  const SmallFile groups("/proc/self/cgroup");
  // Memory is controlled by one version only.
  for (const Hierarchy &hierarchy : hierarchies) {
    const char *path = groups.after(hierarchy.label);
    if (!path)
      continue;
    size_t left = unlimitedMemory;
    for (std::string_view group(path, std::strcspn(path, "\n"));;) {
      left = std::min(left, leftInGroup(hierarchy, group, enough));
      if (group.empty())
        return left;
      const size_t slash = group.rfind('/');
      group.remove_suffix(group.size() - (slash == std::string_view::npos ? 0 : slash));
    }
  }
  return unlimitedMemory;
}

} // namespace stacc::rt
