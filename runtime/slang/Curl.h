// libcurl, loaded when it is first needed, so that no program depends on it or pays for it.
#pragma once

#include "runtime/memory/Buffer.h"

#include <curl/curl.h>

namespace stacc::rt {

struct Curl {
  decltype(&curl_easy_init) open;
  decltype(&curl_easy_setopt) set;
  decltype(&curl_easy_perform) perform;
  decltype(&curl_easy_cleanup) close;
  decltype(&curl_easy_strerror) describe;
};

/// Null if it cannot be loaded, after appending why.
const Curl *loadCurl(Buffer &reason);

} // namespace stacc::rt
