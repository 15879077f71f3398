// Reads CSV: RFC 4180, and what spreadsheets and people write instead.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// The separator that a first line of `sep=;` names, or else the one that fits the text best.
Str stacc_csv_separator(Str string);
List *stacc_parse_csv(Str string, Str separator);
}

} // namespace stacc::rt
