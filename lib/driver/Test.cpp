#include "lib/driver/Test.h"

#include "lib/driver/Process.h"
#include "lib/driver/Run.h"
#include "runtime/io/Signals.h"
#include "runtime/library/Tests.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <new>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace stacc::driver {
namespace {

/// Each program has a process of its own, so that however it ends, the next one runs. Gives what
/// went wrong besides the failures that its tests have counted, or nothing.
std::string runTestsOf(const SourceInput &input, const Settings &settings, rt::TestCounts &counts) {
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    rt::countTestsIn(counts);
    endProcess(run(input, {}, settings));
  }
  int how = 0;
  if (child < 0 || waitpid(child, &how, 0) < 0)
    return fmt::format("cannot be run: {}", std::strerror(errno));
  if (WIFSIGNALED(how) && (WTERMSIG(how) == SIGINT || WTERMSIG(how) == SIGPIPE))
    rt::endBySignal(WTERMSIG(how));
  if (WIFSIGNALED(how))
    return fmt::format("was killed: {}", strsignal(WTERMSIG(how)));
  if (counts.begun != counts.passed + counts.failed)
    return "ended in the middle of a test";
  return WEXITSTATUS(how) == 0 ? "" : fmt::format("ended with status {}", WEXITSTATUS(how));
}

} // namespace

int test(const std::vector<SourceInput> &inputs, const Settings &settings) {
  void *shared = mmap(nullptr, sizeof(rt::TestCounts), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED)
    failOutOfMemory();
  // While SIGCHLD is ignored, the system throws statuses away.
  std::signal(SIGCHLD, SIG_DFL);

  int64_t passed = 0;
  int64_t failed = 0;
  for (const SourceInput &input : inputs) {
    rt::TestCounts &counts = *new (shared) rt::TestCounts;
    if (const std::string mishap = runTestsOf(input, settings, counts); !mishap.empty()) {
      reportError(fmt::format("{} {}", input.path, mishap));
      ++failed;
    }
    passed += counts.passed;
    failed += counts.failed;
  }
  printOutput(fmt::format("{} passed, {} failed\n", passed, failed));
  return failed == 0 ? 0 : failureStatus;
}

} // namespace stacc::driver
