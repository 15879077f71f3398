// What the compiler knows about a value: a set of kinds, and what each kind holds.
//
// Blocks and idents are tracked by identity, so that calls through values stay direct. Whenever a
// type forgets an identity, the table records it as lost: an unknown block or ident is always one
// of the lost ones, and only those need code that anyone can call.
#pragma once

#include "lib/ast/Program.h"
#include "runtime/Layout.h"

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

namespace stacc::ir {

using Kinds = uint16_t;

namespace kind {
inline constexpr Kinds unbound = 1 << 0;
inline constexpr Kinds integer = 1 << 1;
inline constexpr Kinds floating = 1 << 2;
inline constexpr Kinds ident = 1 << 3;
// Strings share a tag. The first three are held in the value's own bits.
inline constexpr Kinds emptyString = 1 << 4;
inline constexpr Kinds character = 1 << 5;
inline constexpr Kinds fewCharacters = 1 << 6;
inline constexpr Kinds heapString = 1 << 7;
inline constexpr Kinds list = 1 << 8;
inline constexpr Kinds dict = 1 << 9;
inline constexpr Kinds block = 1 << 10;

inline constexpr Kinds number = integer | floating;
inline constexpr Kinds shortString = emptyString | character | fewCharacters;
inline constexpr Kinds string = shortString | heapString;
inline constexpr Kinds sequence = list | string;
inline constexpr Kinds code = block | ident;
inline constexpr Kinds counted = heapString | list | dict | block;
inline constexpr Kinds any = number | sequence | code | dict;

constexpr Kinds allBut(Kinds kinds) { return (any | unbound) & ~kinds; }
} // namespace kind

Kinds kindsOf(rt::Tag tag);
/// What a letter of a built-in word's signature accepts.
Kinds kindsOfLetter(char letter);
/// The name that `type` gives to values of that tag.
std::string_view tagName(rt::Tag tag);
/// The tag of each of these kinds, once.
std::vector<rt::Tag> tagsOf(Kinds kinds);

struct TypeInfo;
/// Interned: equal types are the same pointer.
using Type = const TypeInfo *;

struct ClosureType {
  ast::BlockId block = 0;
  std::vector<Type> captures;
  bool operator==(const ClosureType &) const = default;
};

struct TypeInfo {
  Kinds kinds = 0;
  /// Set for a list, and for a dict; otherwise null.
  Type item = nullptr;
  Type key = nullptr;
  Type value = nullptr;
  /// A record is a short list with a type for each position. It may lack the last ones unless
  /// `hasAllFields`.
  bool isRecord = false;
  bool hasAllFields = false;
  std::vector<Type> fields;
  /// Sorted. Empty where the kind is present, they stand for any of the lost ones.
  std::vector<ClosureType> blocks;
  std::vector<ast::NameId> idents;
  /// Its items, keys and values have this very type: the summary of data nested to any depth.
  bool isRecursive = false;

  unsigned depth = 0;
  /// The kinds of the value and of all that is nested in it.
  Kinds deepKinds = 0;

  [[nodiscard]] bool isNever() const { return kinds == 0; }
  [[nodiscard]] bool mayBe(Kinds these) const { return (kinds & these) != 0; }
  [[nodiscard]] bool is(Kinds these) const { return (kinds & ~these) == 0; }
  [[nodiscard]] bool isCounted() const { return mayBe(kind::counted); }
  [[nodiscard]] bool mayBeUnknownCode() const {
    return (mayBe(kind::block) && blocks.empty()) || (mayBe(kind::ident) && idents.empty());
  }
  /// The tag that all its values have, if they share one.
  [[nodiscard]] std::optional<rt::Tag> tag() const;
  /// Whether it is a record whose length and tags are all known.
  [[nodiscard]] bool hasFixedLayout() const;
  [[nodiscard]] bool hasLayoutOf(Type other) const;
};

class TypeTable {
public:
  TypeTable();
  TypeTable(const TypeTable &) = delete;
  TypeTable &operator=(const TypeTable &) = delete;

  /// Every value of those kinds, holding anything.
  Type of(Kinds kinds);
  /// Every value that is made of nothing but those kinds, to any depth.
  Type recursive(Kinds kinds);
  Type listOf(Type item);
  /// A list of exactly these items.
  Type listWith(const std::vector<Type> &items);
  Type dictOf(Type key, Type value);
  Type closure(ast::BlockId block, std::vector<Type> captures);
  Type ident(ast::NameId name);

  Type join(Type a, Type b);
  bool fits(Type value, Type place) { return join(value, place) == place; }
  Type narrow(Type type, Kinds kinds);
  /// A coarse summary, for when a fixed point is slow to come.
  Type flatten(Type type);
  /// Says that such values reach a place where nothing is known about them.
  void lose(Type type) { join(type, any); }

  /// The items of its lists and strings.
  Type itemOf(Type sequence);
  /// The type after a change of length or order.
  Type resized(Type sequence);
  /// The list with an item replaced, at a known position or at any.
  Type withItem(Type list, std::optional<int64_t> position, Type item);

  /// Each lost block, with the types that it captures.
  [[nodiscard]] const std::map<ast::BlockId, std::vector<Type>> &lostBlocks() const {
    return lostBlockCaptures;
  }
  [[nodiscard]] const std::set<ast::NameId> &lostIdents() const { return lostNames; }

  Type never = nullptr;
  Type integer = nullptr;
  Type floating = nullptr;
  Type character = nullptr;
  Type string = nullptr;
  Type unbound = nullptr;
  Type any = nullptr;

private:
  struct Hash {
    size_t operator()(Type type) const;
    size_t operator()(std::pair<Type, Type> pair) const;
  };
  struct SameShape {
    bool operator()(Type a, Type b) const;
  };

  Type intern(TypeInfo info);
  Type limit(Type type, unsigned depth);
  Type record(std::vector<Type> fields, bool hasAllFields);
  Type joinOptional(Type a, Type b);
  void joinFields(TypeInfo &result, Type a, Type b);
  void joinBlocks(TypeInfo &result, Type a, Type b);
  void joinIdents(TypeInfo &result, Type a, Type b);
  void loseBlock(const ClosureType &closure);

  std::deque<TypeInfo> storage;
  std::unordered_map<Type, Type, Hash, SameShape> interned;
  std::map<Kinds, Type> recursiveTypes;
  std::unordered_map<std::pair<Type, Type>, Type, Hash> joins;
  std::map<std::pair<Type, unsigned>, Type> limited;
  std::map<ast::BlockId, std::vector<Type>> lostBlockCaptures;
  std::deque<ClosureType> blocksBeingLost;
  std::set<ast::NameId> lostNames;
};

} // namespace stacc::ir
