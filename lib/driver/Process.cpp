#include "lib/driver/Process.h"

#include "runtime/host/Diagnostic.h"
#include "runtime/io/Descriptor.h"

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
int outputError;

} // namespace

void startProcess(std::string_view toolName) {
  tool = toolName;
  rt::holdClosedStandardStreams();
  std::set_new_handler(failOutOfMemory);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { failOutOfMemory(); });
}

void endProcess(int status) {
  // The C functions that a program called may have left something there.
  if (std::fflush(stdout) != 0)
    outputError = errno;
  if (outputError != 0)
    status =
        reportError(std::string("cannot write to standard output: ") + std::strerror(outputError));
  _exit(status);
}

void printOutput(std::string_view text) {
  if (outputError == 0)
    outputError = rt::writeAll(STDOUT_FILENO, text);
}

void printError(std::string_view text) { rt::writeAll(STDERR_FILENO, text); }

int reportError(std::string_view message, int status) {
  rt::Diagnostic diagnostic;
  diagnostic.message = message;
  diagnostic.path = tool;
  rt::report(diagnostic);
  return status;
}

void failOutOfMemory() { _exit(reportError("out of memory while compiling")); }

} // namespace stacc::driver
