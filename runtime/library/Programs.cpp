#include "runtime/library/Programs.h"

#include "runtime/host/Error.h"
#include "runtime/host/Resources.h"
#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Files.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

namespace stacc::rt {
namespace {

constexpr int signalledStatus = 128;
constexpr size_t readSize = 65536;

void closeIfOpen(int &fd) {
  if (fd >= 0)
    close(std::exchange(fd, -1));
}

/// A program that we run. Its functions give zero or an `errno`.
class Child : public Resource {
public:
  constexpr Child() : Resource{[](Resource &self) { static_cast<Child &>(self).end(); }} {}

  /// The input is a file in memory, so writing it never waits for the child, nor it for us.
  int redirectStreams(std::string_view input) {
    theirs[STDIN_FILENO] = memfd_create("input", MFD_CLOEXEC);
    if (theirs[STDIN_FILENO] < 0)
      return errno;
    if (const int error = writeAll(theirs[STDIN_FILENO], input))
      return error;
    lseek(theirs[STDIN_FILENO], 0, SEEK_SET);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
      int ends[2];
      if (pipe2(ends, O_CLOEXEC) != 0)
        return errno;
      ours[stream].fd = ends[0];
      theirs[stream] = ends[1];
    }
    return 0;
  }

  int start(char *const *arguments) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
      if (theirs[stream] >= 0 && posix_spawn_file_actions_adddup2(&actions, theirs[stream], stream))
        outOfMemory();

    // The runtime ignores SIGXFSZ for its own sake, and the child would inherit that.
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    // While SIGCHLD is ignored, the system throws statuses away.
    if (struct sigaction old{}; sigaction(SIGCHLD, nullptr, &old) == 0 && old.sa_handler == SIG_IGN)
      std::signal(SIGCHLD, SIG_DFL);

    // Unlike `execvp`, this does not hand a file that is no program to a shell.
    const int error = posix_spawnp(&id, arguments[0], &actions, &attributes, arguments, environ);
    if (error != 0)
      id = 0;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    std::ranges::for_each(theirs, closeIfOpen);
    return error;
  }

  /// Reads whichever stream has something, so that neither pipe stays full.
  int collect(Buffer &out, Buffer &err) {
    while (ours[STDOUT_FILENO].fd >= 0 || ours[STDERR_FILENO].fd >= 0) {
      pollInterrupt();
      if (poll(ours, std::size(ours), -1) < 0) {
        if (errno != EINTR)
          return errno;
        continue;
      }
      for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
        if (ours[stream].revents != 0)
          if (const int error = readPiece(ours[stream].fd, stream == STDOUT_FILENO ? out : err))
            return error;
    }
    return 0;
  }

  int wait(int64_t &status) {
    int how = 0;
    while (waitpid(id, &how, 0) < 0) {
      if (errno != EINTR)
        return errno;
      pollInterrupt();
    }
    id = 0;
    pollInterrupt();
    status = WIFSIGNALED(how) ? signalledStatus + WTERMSIG(how) : WEXITSTATUS(how);
    return 0;
  }

private:
  static int readPiece(int &fd, Buffer &out) {
    const size_t kept = out.size();
    checkLength(kept);
    const ssize_t size = readSome(fd, {out.extend(readSize), readSize});
    if (size < 0)
      return errno;
    out.truncate(kept + size);
    if (size == 0)
      closeIfOpen(fd);
    return 0;
  }

  /// The child still runs only if we were interrupted, or ran out of memory.
  void end() {
    if (id != 0 && kill(id, SIGKILL) == 0)
      waitpid(id, nullptr, 0);
    id = 0;
    std::ranges::for_each(theirs, closeIfOpen);
    for (pollfd &stream : ours)
      closeIfOpen(stream.fd);
  }

  pid_t id = 0;
  /// The two ends of each standard stream, by its number.
  int theirs[3] = {-1, -1, -1};
  pollfd ours[3] = {{-1, 0, 0}, {-1, POLLIN, 0}, {-1, POLLIN, 0}};
};

/// No Stacc code runs while a child does, so there is only ever one.
constinit Child child;

/// A command as the system takes it.
class Arguments {
public:
  /// False after it has failed.
  bool read(const List &command) {
    if (command.length == 0) {
      fail("{word} cannot run an empty list: it needs a program");
      return false;
    }
    for (int64_t i = 0; i < command.length; ++i) {
      const Value word = command.at(i);
      if (tagOf(word) != Tag::String)
        fail("{word} expects a list of strings, found {t0} in it", word);
      else if (!appendSystemName(text, asString(word)))
        fail("{word} cannot run a command that holds the character NUL");
      if (isFailing())
        return false;
      text << '\0';
    }
    for (size_t start = 0; start < text.size(); start = text.view().find('\0', start) + 1)
      words.push(text.data() + start);
    words.push(nullptr);
    return true;
  }
  [[nodiscard]] char *const *data() const { return words.data(); }

private:
  Buffer text;
  Vector<char *> words;
};

/// Calls `converse`, which starts the child and waits for it. False after it has failed.
template <typename Converse>
bool withChild(const List &command, Converse converse) {
  Arguments arguments;
  if (!arguments.read(command))
    return false;
  flushOutput();
  if (isFailing())
    return false;
  holdResource(child);
  const int error = converse(arguments.data());
  giveBackLatestResource();
  if (error != 0)
    failOnFile("run", asString(command.at(0)), error);
  return error == 0;
}

} // namespace

List *stacc_run_program(List *command, Value input) {
  Buffer out;
  Buffer err;
  int64_t status = 0;
  const bool hasRun = withChild(*command, [&](char *const *arguments) {
    Buffer scratch;
    int error = tagOf(input) == Tag::Bytes
                    ? child.redirectStreams(asBytes(input)->view())
                    : child.redirectStreams(toBytes(Text(asString(input)), scratch));
    error = error != 0 ? error : child.start(arguments);
    error = error != 0 ? error : child.collect(out, err);
    return error != 0 ? error : child.wait(status);
  });
  if (!hasRun)
    return nullptr;
  const Value results[] = {toValue(stringFromBytes(out.view())),
                           toValue(stringFromBytes(err.view())), integerValue(status)};
  return listOf(results);
}

int64_t stacc_run_attached(List *command) {
  int64_t status = 0;
  withChild(*command, [&](char *const *arguments) {
    const int error = child.start(arguments);
    return error != 0 ? error : child.wait(status);
  });
  return status;
}

} // namespace stacc::rt
