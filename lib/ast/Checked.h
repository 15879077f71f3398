// The words that `checked-integers` replaces: where the plain word would wrap, its checked form
// raises `integer overflow`. The two have the same name, lowering and signature.
#pragma once

#include "lib/ast/Builtin.h"

namespace stacc::ast {

/// Null for a word that has none.
const Builtin *checkedFormOf(const Builtin &word);
bool isChecked(const Builtin &word);

} // namespace stacc::ast
