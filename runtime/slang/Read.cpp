#include "runtime/slang/Slang.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Files.h"
#include "runtime/io/Transcode.h"
#include "runtime/slang/Curl.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

#include <algorithm>
#include <cstdlib>

namespace stacc::rt {
namespace {

constexpr long secondsToConnect = 30;
constexpr long secondsStalled = 30;
constexpr long secondsInAll = 300;
constexpr long mostRedirects = 10;
constexpr size_t largestPage = size_t{64} << 20;
constexpr size_t longestUrlShown = 256;

bool isUrl(std::string_view text) {
  const auto hasScheme = [&](std::string_view scheme) {
    const auto isSame = [](char wanted, char found) {
      return wanted == (found >= 'A' && found <= 'Z' ? found - 'A' + 'a' : found);
    };
    return std::ranges::mismatch(scheme, text, isSame).in1 == scheme.end();
  };
  return hasScheme("http://") || hasScheme("https://");
}

size_t receive(const char *bytes, size_t, size_t size, Buffer *page) {
  if (size > largestPage - page->size())
    return 0;
  *page << std::string_view(bytes, size);
  return size;
}

int shouldStop(void *, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
  return isInterruptRequested;
}

/// Stops at an option that libcurl refuses, since each is a safeguard.
CURLcode transfer(const Curl &curl, CURL *handle, const char *url, Buffer &page, char *detail) {
  CURLcode code = CURLE_OK;
  const auto set = [&](CURLoption option, auto value) {
    if (code == CURLE_OK)
      code = curl.set(handle, option, value);
  };
  set(CURLOPT_ERRORBUFFER, detail);
  set(CURLOPT_URL, url);
  set(CURLOPT_USERAGENT, "stacc");
  // Empty means all that libcurl can decode. `receive` limits the size after decoding.
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, mostRedirects);
  set(CURLOPT_FAILONERROR, 1L);
  set(CURLOPT_SSL_VERIFYPEER, 1L);
  set(CURLOPT_SSL_VERIFYHOST, 2L);
  if (const char *authorities = std::getenv("SSL_CERT_FILE"); authorities && *authorities)
    set(CURLOPT_CAINFO, authorities);
  set(CURLOPT_CONNECTTIMEOUT, secondsToConnect);
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, secondsStalled);
  set(CURLOPT_TIMEOUT, secondsInAll);
  set(CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(largestPage));
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_WRITEFUNCTION, receive);
  set(CURLOPT_WRITEDATA, &page);
  set(CURLOPT_XFERINFOFUNCTION, shouldStop);
  set(CURLOPT_NOPROGRESS, 0L);
  return code == CURLE_OK ? curl.perform(handle) : code;
}

/// False if it fails, after appending why.
bool download(Str url, Buffer &page, Buffer &reason) {
  Buffer address;
  if (!appendSystemName(address, url)) {
    reason << "a URL may not hold the character NUL";
    return false;
  }
  const Curl *curl = loadCurl(reason);
  if (!curl)
    return false;

  flushOutput();
  char detail[CURL_ERROR_SIZE] = "";
  CURL *handle = curl->open();
  const CURLcode code =
      handle ? transfer(*curl, handle, address.cString(), page, detail) : CURLE_FAILED_INIT;
  curl->close(handle);
  pollInterrupt();
  if (code == CURLE_WRITE_ERROR || code == CURLE_FILESIZE_EXCEEDED) {
    appendInteger(reason << "it is larger than ", largestPage >> 20);
    reason << " MiB";
  } else if (code != CURLE_OK) {
    // These details tell the time taken, and so differ from run to run.
    const bool isTimed = code == CURLE_COULDNT_CONNECT || code == CURLE_OPERATION_TIMEDOUT;
    // It may quote the server, whose bytes could be anything.
    const Str text = stringFromBytes(*detail && !isTimed ? detail : curl->describe(code));
    reason << Text(text);
    release(text);
  }
  return code == CURLE_OK;
}

} // namespace

Str stacc_slang_read(Str source) {
  if (!isUrl(Text(source)))
    return readFileExactly(source);
  Buffer page;
  Buffer message;
  formatMessage(message, "{word} cannot read ");
  show(message, toValue(source), longestUrlShown);
  if (download(source, page, message << ": "))
    return stringFromBytes(page.view());
  failWithText(message.view());
  return emptyString;
}

} // namespace stacc::rt
