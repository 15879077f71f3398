#include "runtime/io/Descriptor.h"

#include "runtime/host/Host.h"
#include "runtime/host/Run.h"
#include "runtime/io/Signals.h"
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

} // namespace

void holdClosedStandardStreams() {
  // Each takes the lowest free number. Reading or writing one gives EBADF, as if it were closed.
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(fd, F_GETFD) < 0)
      open("/", O_PATH);
}

int writeSome(int fd, std::string_view &bytes) {
  const ssize_t written = write(fd, bytes.data(), bytes.size());
  if (written < 0)
    return errno == EINTR || errno == EAGAIN ? 0 : errno;
  bytes.remove_prefix(written);
  return 0;
}

void waitForRoom(int fd) {
  if (!isReady(fd, POLLOUT, 0))
    waitFor(fd, POLLOUT);
}

int writeAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    if (const int error = writeSome(fd, bytes))
      return endIfPipeClosed(error);
    if (!bytes.empty())
      waitForRoom(fd);
  }
  return 0;
}

int endIfPipeClosed(int error) {
  if (error == EPIPE)
    endBySignal(SIGPIPE);
  return error;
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
