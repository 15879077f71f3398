// Reading and writing file descriptors, through signals and descriptors that do not block.
#pragma once

#include "runtime/memory/Buffer.h"

#include <sys/types.h>

namespace stacc::rt {

/// Keeps the next file that is opened from standing in for a closed stdin, stdout or stderr.
void holdClosedStandardStreams();

/// Gives zero or the `errno` of the failure. A closed pipe ends the process, quietly.
int writeAll(int fd, std::string_view bytes);

/// The steps of `writeAll`. This one removes from `bytes` what it wrote, which may be nothing.
int writeSome(int fd, std::string_view &bytes);
void waitForRoom(int fd);
/// Gives `error`, unless it is EPIPE: then whoever started us has ignored or blocked SIGPIPE, and
/// the process ends as if they had not.
int endIfPipeClosed(int error);

/// As `read`, but flushes the program's output first if it would wait.
ssize_t readSome(int fd, std::span<char> into);

/// Appends the system's words for an `errno`.
void appendReason(Buffer &out, int error);

/// An open file. One at a time is closed even if the run is abandoned: the first that was opened.
class File {
public:
  /// On failure, `fd()` is negative and `errno` says why.
  File(const char *path, int flags, mode_t mode = 0666);
  ~File() { close(); }
  File(const File &) = delete;
  File &operator=(const File &) = delete;

  [[nodiscard]] int fd() const { return descriptor; }
  /// Gives zero or an `errno`: some file systems report a failed write only here.
  int close();

  static void closeAbandoned();

private:
  int descriptor;
};

} // namespace stacc::rt
