#include "lib/driver/Process.h"

#include "runtime/host/Diagnostic.h"

#include <llvm/Support/ErrorHandling.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>
#include <string>
#include <unistd.h>

namespace stacc::driver {
namespace {

std::string_view tool;

} // namespace

void startProcess(std::string_view toolName) {
  tool = toolName;
  std::set_new_handler(failOutOfMemory);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { failOutOfMemory(); });
}

void endProcess(int status) {
  if (std::fflush(stdout) != 0 || std::ferror(stdout))
    status = reportError(std::string("cannot write to standard output: ") + std::strerror(errno));
  _exit(status);
}

int reportError(std::string_view message, int status) {
  rt::Diagnostic diagnostic;
  diagnostic.message = message;
  diagnostic.path = tool;
  rt::report(diagnostic);
  return status;
}

void failOutOfMemory() { _exit(reportError("out of memory while compiling")); }

} // namespace stacc::driver
