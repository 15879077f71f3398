// What Unicode says of text, from utf8proc. A stray byte is a character that nothing changes.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// The two letters of one character's general category.
Str stacc_category(Str character);
List *stacc_graphemes(Str string);
Str stacc_casefold(Str string);
/// To NFC, NFD, NFKC or NFKD, by two flags.
Str stacc_normalize(Str string, int64_t composes, int64_t isCompatible);
/// In the cells of a terminal.
int64_t stacc_text_width(Str string);
}

} // namespace stacc::rt
