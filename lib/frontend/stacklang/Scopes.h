// Works out before the program runs which name each `def` binds, and so which names a call must
// restore. Dynamic scope then needs no table: each name has one variable, and a function keeps the
// outer values of those that it may bind in locals. To restore more than it did bind does no harm.
#pragma once

#include "lib/frontend/stacklang/Syntax.h"

namespace stacc::frontend::stacklang {

/// What all the inputs so far do with names.
struct NameUse {
  /// Each name that is written with a slash. No other can be bound, or hide a built-in word.
  Spellings bindable;
  /// The names whose scope is only known when they are bound: those that go on the name stack, and
  /// those that loose blocks bind.
  Spellings escaping;
  /// Whether some block may leave a name waiting, or take one that it did not push.
  bool blocksMoveNames = false;
};

/// Whether it is `def`, unless a binding hides that.
bool mayBeDef(const Item &item);
/// Whether the analysis relies on its being the built-in word, unless it is bindable by then.
bool shapesScopes(const Item &item);

/// Pairs names with `def`s, and gives each block its role and its scope.
void analyseScopes(Tree &tree, NameUse &use);

} // namespace stacc::frontend::stacklang
