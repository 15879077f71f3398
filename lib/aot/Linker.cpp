#include "lib/aot/Linker.h"

#include "lib/aot/Libraries.h"
#include "lib/aot/OutputFile.h"
#include "lib/aot/Signals.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <spawn.h>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace stacc::aot {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

std::string environmentOr(const char *name, const char *fallback) {
  const char *value = std::getenv(name);
  return value && value[std::strspn(value, " \t\n")] != '\0' ? value : fallback;
}

/// `$CC` is one program's path, or else words, as in `ccache gcc`. No shell reads it.
Command linkerCommand() {
  const std::string linker = environmentOr("CC", STACC_DEFAULT_LINKER);
  if (access(linker.c_str(), X_OK) == 0)
    return {linker};
  std::istringstream words(linker);
  return {std::istream_iterator<std::string>(words), {}};
}

/// Gives 0 or an errno.
int spawn(Command &command, const sigset_t &mask, pid_t &child) {
  std::vector<char *> arguments;
  for (std::string &word : command)
    arguments.push_back(word.data());
  arguments.push_back(nullptr);

  // Standard output may be where the executable goes.
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error =
      posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

Error run(Command command, DeferredSignals &signals) {
  pid_t child = 0;
  if (const int error = spawn(command, signals.previousMask(), child))
    return fmt::format("cannot run the linker `{}`: {}; install a C compiler, or name one in CC",
                       command[0], std::strerror(error));
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0)
    if (const int signal = signals.wait())
      kill(child, signal);

  if (WIFSIGNALED(status))
    return fmt::format("the linker `{}` was killed: {}", command[0], strsignal(WTERMSIG(status)));
  if (WEXITSTATUS(status) != 0)
    return fmt::format("the linker `{}` failed with status {}", command[0], WEXITSTATUS(status));
  return std::nullopt;
}

Error linkIn(const fs::path &folder, std::string_view object, Linkage linkage,
             DeferredSignals &signals, std::string &executable) {
  const std::string runtime = runtimeLibraryPath();
  if (access(runtime.c_str(), R_OK) != 0)
    return fmt::format("cannot read the runtime library `{}`: {}", runtime, std::strerror(errno));
  const std::string input = folder / "program.o";
  const std::string output = folder / "program";
  if (Error error = writeOutput(input, object, FileKind::Data))
    return error;

  Command command = linkerCommand();
  command.insert(command.end(),
                 {"-o", output, input, runtime, "-Wl,--gc-sections", "-Wl,--as-needed"});
  if (Error error = addLibraries(object, linkage, command))
    return error;
  command.emplace_back("-lm");
  if (linkage == Linkage::Static)
    command.emplace_back("-static");
  if (Error error = run(command, signals))
    return error;

  std::ostringstream bytes;
  if (!(bytes << std::ifstream(output, std::ios::binary).rdbuf()))
    return fmt::format("the linker `{}` wrote no executable", command[0]);
  executable = std::move(bytes).str();
  return std::nullopt;
}

fs::path prefix() {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
}

} // namespace

std::string runtimeLibraryPath() { return prefix() / STACC_RUNTIME_LIBRARY; }

std::string gdbScriptPath() { return prefix() / STACC_GDB_SCRIPT; }

Error link(std::string_view object, Linkage linkage, std::string &executable) {
  DeferredSignals signals;
  std::error_code ignored;
  // An absolute path cannot be taken for a flag.
  const fs::path parent = fs::absolute(environmentOr("TMPDIR", "/tmp"), ignored);
  std::string folder = parent / "staccc-XXXXXX";
  if (!mkdtemp(folder.data()))
    return fmt::format("cannot make a temporary folder in `{}`: {}", parent.string(),
                       std::strerror(errno));
  Error error = linkIn(folder, object, linkage, signals, executable);
  fs::remove_all(folder, ignored);
  return error;
}

} // namespace stacc::aot
