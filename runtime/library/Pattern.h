// PCRE2's compiled patterns, and its errors as the runtime's own.
//
// No text is checked for being UTF-8: the runtime's always is, but for the surrogates that stand
// for stray bytes, and unchecked PCRE2 matches each of those as one character.
#pragma once

#include "runtime/values/String.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

namespace stacc::rt {

struct Pattern {
  pcre2_code *code;
  /// Where the last match and its groups lie.
  pcre2_match_data *match;
  /// A copy of its source, which is on no heap of the runtime's, so that it outlives a run.
  char *source;
  size_t sourceSize;
  bool isForAscii;
};

/// For searching `subject`. Null after it has failed. The result is good until the next call.
const Pattern *compilePattern(Str source, const Text &subject);

/// The limits for searching that many bytes.
pcre2_match_context *limitsFor(size_t textSize);
/// Whether a search that ended with this result may succeed if it is tried again.
bool makeRoomAfter(int result);
/// Raises the error for a search that ended with this result.
void failToSearch(Str source, int result);

inline PCRE2_SPTR codeUnits(std::string_view text) {
  return reinterpret_cast<PCRE2_SPTR>(text.data());
}

} // namespace stacc::rt
