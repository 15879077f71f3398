// Writing files so that a failure or a signal loses nothing. These give zero or an `errno`, and may
// be called while no program runs. A pipe or a device is simply written to.
#pragma once

#include <string_view>
#include <sys/stat.h>

namespace stacc::rt {

/// Writes a file whole or not at all, and keeps its mode, owner and links.
int writeWholeFile(const char *path, std::string_view bytes);
/// Never removes what another process has appended. So the part that was written before a failure
/// stays, unless the file is provably ours alone.
int appendToFile(const char *path, std::string_view bytes);

/// Whether `fd` is open on that file.
bool isOpenAs(int fd, const struct stat &file);
/// Whether the path is one that may name an open file, as /dev/stdout does.
bool isSystemPath(std::string_view path);

} // namespace stacc::rt
