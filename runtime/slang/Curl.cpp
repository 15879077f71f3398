#include "runtime/slang/Curl.h"

#include <dlfcn.h>
#include <sys/auxv.h>

namespace stacc::rt {
namespace {

/// Its builds for OpenSSL and for GnuTLS have the same interface.
constexpr const char *libraryNames[] = {"libcurl.so.4", "libcurl-gnutls.so.4"};

template <typename Function>
bool find(void *library, const char *name, Function &function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  return function != nullptr;
}

bool load(const char *name, Curl &curl) {
  // Looked up by name, so that a static link does not warn of it.
  decltype(&dlopen) open = nullptr;
  void *library = find(RTLD_DEFAULT, "dlopen", open) ? open(name, RTLD_NOW | RTLD_LOCAL) : nullptr;
  return library && find(library, "curl_easy_init", curl.open) &&
         find(library, "curl_easy_setopt", curl.set) &&
         find(library, "curl_easy_perform", curl.perform) &&
         find(library, "curl_easy_cleanup", curl.close) &&
         find(library, "curl_easy_strerror", curl.describe);
}

} // namespace

const Curl *loadCurl(Buffer &reason) {
  static Curl curl;
  static bool isLoaded;
  const bool hasDynamicLinker = getauxval(AT_BASE) != 0;
  if (!hasDynamicLinker) {
    reason << "a static executable cannot load libcurl";
    return nullptr;
  }
  for (const char *name : libraryNames)
    isLoaded = isLoaded || load(name, curl);
  if (isLoaded)
    return &curl;
  reason << "libcurl is not installed (on Debian, it is the package libcurl4)";
  return nullptr;
}

} // namespace stacc::rt
