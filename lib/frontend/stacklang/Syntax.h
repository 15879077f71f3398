// One input as it was written, and what Scopes.h finds out about it.
#pragma once

#include "lib/support/SourceManager.h"

#include <optional>
#include <set>
#include <vector>

namespace stacc::frontend::stacklang {

using Spellings = std::set<std::string, std::less<>>;

struct Item {
  enum class Kind : uint8_t {
    Integer,
    /// It fails when it is reached.
    HugeInteger,
    String,
    /// `/name`
    Name,
    Word,
    Block,
  };

  Kind kind = Kind::Word;
  /// Without quotes or slash.
  std::string_view text;
  SourceSpan span;
  /// An integer's value, or a block's index in the tree.
  int64_t number = 0;
  /// A Name and the `def` that is sure to pop it both hold its spelling here, and leave the name
  /// stack alone.
  std::string_view pairedName = {};

  [[nodiscard]] bool is(std::string_view word) const { return kind == Kind::Word && text == word; }
};

enum class Role : uint8_t {
  /// A value on the stack, which anything may run or bind.
  Loose,
  /// Written directly before the `if`, `while` or `repeat` that runs it.
  Inline,
  /// Written directly before the `def` that binds it, so it can only be called by name.
  Function,
};

struct Body {
  std::vector<Item> items;
  SourceSpan span;
  /// The markers `N>` and `>M`.
  std::optional<int64_t> takes;
  std::optional<int64_t> gives;

  Role role = Role::Loose;
  /// What its own and its inline blocks' paired `def`s bind.
  Spellings defined;
  /// Whether it may also bind any escaping name.
  bool isOpen = false;
};

/// The blocks in the order of their `}`, so each after those inside it, and then the top level.
using Tree = std::vector<Body>;

} // namespace stacc::frontend::stacklang
