// Finds C functions through the system's loader.
#include "runtime/foreign/Foreign.h"
#include "runtime/host/Error.h"
#include "runtime/io/Output.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <cstdio>
#include <dlfcn.h>
#include <gnu/lib-names.h>

namespace stacc::rt {
namespace {

/// With RTLD_NOW, a library that lacks something is refused here, and cannot end the process later.
void *openLibrary(const char *name) { return dlopen(name, RTLD_NOW | RTLD_LOCAL); }

/// Names its parts, since what else the process has loaded differs from the JIT to an executable.
void *findInCLibrary(const char *name) {
  for (const char *part : {LIBC_SO, LIBM_SO})
    if (void *library = openLibrary(part))
      if (void *function = dlsym(library, name))
        return function;
  return nullptr;
}

/// Null if there is none, after appending why.
void *findFunction(const char *libraryName, const char *name, Buffer &reason) {
  if (*libraryName == '\0') {
    void *function = findInCLibrary(name);
    if (!function)
      reason << "the C library has no such function";
    return function;
  }
  void *library = openLibrary(libraryName);
  if (!library) {
    reason << dlerror();
    return nullptr;
  }
  void *function = dlsym(library, name);
  if (!function)
    reason << libraryName << " has no such function";
  return function;
}

} // namespace

int64_t stacc_foreign_find(Str library, Str name) {
  // A library may print as it is loaded.
  flushOutput();
  flushForeignOutput = [] { std::fflush(stdout); };
  foreignErrno.location = &errno;

  Buffer libraryName;
  Buffer functionName;
  appendSystemName(libraryName, library);
  appendSystemName(functionName, name);
  Buffer message;
  message << "cannot load `" << functionName.view() << "`: ";
  void *function = findFunction(libraryName.cString(), functionName.cString(), message);
  if (!function) {
    const Str text = stringFromBytes(message.view());
    failWithText(Text(text));
    release(text);
  }
  return reinterpret_cast<intptr_t>(function);
}

} // namespace stacc::rt
