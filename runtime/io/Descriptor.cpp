#include "runtime/io/Descriptor.h"

#include "runtime/host/Host.h"
#include "runtime/host/Run.h"
#include "runtime/values/PlainLocale.h"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace stacc::rt {
namespace {

int firstOpenFile = -1;

bool isReady(int fd, short events, int milliseconds) {
  pollfd request{fd, events, 0};
  const int result = poll(&request, 1, milliseconds);
  return result > 0 || (result < 0 && errno != EINTR);
}

/// Unlike `read` and `write`, `poll` is never restarted after a signal, so it sees an interrupt.
void waitFor(int fd, short events) {
  do
    pollInterrupt();
  while (!isReady(fd, events, -1));
}

/// SIGPIPE was ignored or blocked by whoever started us. End as if it had not been.
void dieOfClosedPipe() {
  std::signal(SIGPIPE, SIG_DFL);
  std::raise(SIGPIPE);
  _exit(128 + SIGPIPE);
}

} // namespace

int writeAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written >= 0)
      bytes.remove_prefix(written);
    else if (errno == EPIPE)
      dieOfClosedPipe();
    else if (errno != EINTR && errno != EAGAIN)
      return errno;
    if (!bytes.empty() && !isReady(fd, POLLOUT, 0))
      waitFor(fd, POLLOUT);
  }
  return 0;
}

ssize_t readSome(int fd, std::span<char> into) {
  for (;;) {
    pollInterrupt();
    if (!isReady(fd, POLLIN, 0)) {
      flushOutput();
      waitFor(fd, POLLIN);
    }
    const ssize_t size = read(fd, into.data(), into.size());
    if (size >= 0 || (errno != EINTR && errno != EAGAIN))
      return size;
  }
}

void appendReason(Buffer &out, int error) {
  const char *reason = nullptr;
  {
    const PlainLocale plain;
    reason = std::strerror(error);
  }
  out << reason;
}

File::File(const char *path, int flags, mode_t mode) {
  while ((descriptor = open(path, flags | O_CLOEXEC | O_NOCTTY, mode)) < 0 && errno == EINTR)
    pollInterrupt();
  if (firstOpenFile < 0)
    firstOpenFile = descriptor;
}

int File::close() {
  if (descriptor < 0)
    return 0;
  if (firstOpenFile == descriptor)
    firstOpenFile = -1;
  return ::close(std::exchange(descriptor, -1)) == 0 ? 0 : errno;
}

void File::closeAbandoned() {
  if (firstOpenFile >= 0)
    ::close(std::exchange(firstOpenFile, -1));
}

} // namespace stacc::rt
