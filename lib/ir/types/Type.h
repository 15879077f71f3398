// What the compiler knows about a value: a set of kinds, and what each kind holds.
#pragma once

#include "lib/ast/Kinds.h"
#include "lib/ast/Program.h"

#include <bit>
#include <optional>
#include <vector>

namespace stacc::ir {

namespace kind = ast::kind;
using ast::Kinds;

struct TypeInfo;
/// Interned: equal types are the same pointer.
using Type = const TypeInfo *;

struct ClosureType {
  ast::BlockId block = 0;
  std::vector<Type> captures;
  bool operator==(const ClosureType &) const = default;
};

/// A set of lengths, with a bit for each.
using Lengths = uint16_t;

struct TypeInfo {
  Kinds kinds = 0;
  /// Set for a list, and for a dict; otherwise null.
  Type item = nullptr;
  Type key = nullptr;
  Type value = nullptr;
  /// Set for a tuple: a short list with a type for each position that it may have. It is never a
  /// view, and its items start right after its header.
  Lengths lengths = 0;
  std::vector<Type> fields;
  /// Sorted. Empty where the kind is present, they stand for any of the lost ones.
  std::vector<ClosureType> blocks;
  std::vector<ast::NameId> idents;
  /// Sorted. Empty where the kind is present, it stands for every declared type. What a record's
  /// fields hold is known for the whole program, and is no part of a Type.
  std::vector<ast::RecordId> records;

  // These follow from the above.
  /// Its items, keys and values have this very type: it stands for data nested to any depth.
  bool isSummary = false;
  /// Its lists are tuples, and every list in them has these very fields: it stands for a tree.
  bool isKnot = false;
  /// Zero for a summary and for a knot.
  unsigned depth = 0;
  /// The kinds of the value and of all that its lists and dicts hold.
  Kinds deepKinds = 0;
  /// Whether it, or a type inside it, tells which block or ident a value is.
  bool tracksCode = false;

  [[nodiscard]] bool isNever() const { return kinds == 0; }
  [[nodiscard]] bool mayBe(Kinds these) const { return (kinds & these) != 0; }
  [[nodiscard]] bool is(Kinds these) const { return (kinds & ~these) == 0; }
  [[nodiscard]] bool isCounted() const { return mayBe(kind::counted); }
  [[nodiscard]] bool isTuple() const { return lengths != 0; }
  [[nodiscard]] bool hasAllFields() const { return std::has_single_bit(lengths); }
  /// The one declaration that all its values have, if they share one.
  [[nodiscard]] std::optional<ast::RecordId> record() const {
    return is(kind::record) && records.size() == 1 ? std::optional(records[0]) : std::nullopt;
  }
  [[nodiscard]] bool mayBeUnknownCode() const {
    return (mayBe(kind::block) && blocks.empty()) || (mayBe(kind::ident) && idents.empty());
  }
  /// The tag that all its values have, if they share one.
  [[nodiscard]] std::optional<rt::Tag> tag() const { return ast::soleTagOf(kinds); }
  /// Whether it is a tuple whose length and tags are all known.
  [[nodiscard]] bool hasFixedLayout() const;
  [[nodiscard]] bool hasLayoutOf(Type other) const;
};

} // namespace stacc::ir
