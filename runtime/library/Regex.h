// Searching by pattern, with PCRE2. Each function takes the text and then the pattern. Matches do
// not overlap, and a group that took no part in one is the empty string.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// Stops at `limit` matches, unless that is negative.
int64_t stacc_count_matches(Str string, Str pattern, int64_t limit);
/// Where the first match starts, in characters, or -1.
int64_t stacc_find_pattern(Str string, Str pattern);
List *stacc_find_all(Str string, Str pattern);
/// For each match up to the limit, a list of it and its groups.
List *stacc_captures(Str string, Str pattern, int64_t limit);
Dict *stacc_named_captures(Str string, Str pattern);
/// What lies around the matches: one piece more than there are of those.
List *stacc_split_pattern(Str string, Str pattern);
Str stacc_substitute(Str string, Str pattern, Str replacement);
}

} // namespace stacc::rt
