// Words on text.
#pragma once

#include "runtime/values/Value.h"

#include <string_view>

namespace stacc::rt {

/// Where `part` next starts in `text`, or `npos`. It takes linear time.
size_t findPart(std::string_view text, std::string_view part, size_t start);
/// How often `part`, which is not empty, occurs without overlapping.
int64_t countOccurrences(std::string_view text, std::string_view part);
/// Without the white space at both ends.
std::string_view trimmed(std::string_view text);

extern "C" {
Str stacc_upper(Str string);
Str stacc_lower(Str string);
List *stacc_split(Str string, Str separator);
Str stacc_join(List *list, Str separator);
Str stacc_join_sequence(Value sequence, Str separator);
Value stacc_join_if_strings(List *list);
List *stacc_lines(Str string);
List *stacc_words(Str string);
Str stacc_trim(Str string);
Str stacc_replace(Str string, Str old, Str replacement);
}

} // namespace stacc::rt
