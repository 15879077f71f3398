// What the checker knows of a value: the types that it may have.
#pragma once

#include "lib/ast/Kinds.h"
#include "lib/ast/Program.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

namespace stacc::sema {

/// Kinds, with lists told apart by their lengths and records by their declarations.
class TypeSet {
public:
  constexpr TypeSet() = default;
  /// All values that share a tag with one of these kinds.
  constexpr explicit TypeSet(ast::Kinds kinds)
      : TypeSet((kinds | (kinds & ast::kind::string ? ast::kind::string : 0)) & plainKinds,
                kinds & ast::kind::list ? UINT16_MAX : 0,
                kinds & ast::kind::record ? UINT64_MAX : 0) {}
  explicit TypeSet(rt::Tag tag) : TypeSet(ast::kindsOf(tag)) {}

  /// What a letter of a built-in word's signature accepts.
  static TypeSet ofLetter(char letter) { return TypeSet(ast::kindsOfLetter(letter)); }
  /// All long lists count as one type.
  static constexpr TypeSet listOfLength(size_t length) {
    return {0, 1U << std::min(length, longList), 0};
  }
  /// The types from `otherRecords` on count as one.
  static constexpr TypeSet record(ast::RecordId type) {
    return {0, 0, uint64_t{1} << std::min(type, otherRecords)};
  }
  static constexpr size_t longList = 15;
  /// Stands as well for those that only an importer of the checked file declares.
  static constexpr ast::RecordId otherRecords = 63;

  constexpr TypeSet operator|(TypeSet other) const {
    return TypeSet(plain | other.plain, lengths | other.lengths, records | other.records);
  }
  constexpr TypeSet operator&(TypeSet other) const {
    return TypeSet(plain & other.plain, lengths & other.lengths, records & other.records);
  }
  constexpr TypeSet operator-(TypeSet other) const {
    return TypeSet(plain & ~other.plain, lengths & ~other.lengths, records & ~other.records);
  }
  constexpr TypeSet &operator|=(TypeSet other) { return *this = *this | other; }
  bool operator==(const TypeSet &) const = default;

  /// No value has been seen to get here yet.
  [[nodiscard]] constexpr bool isEmpty() const { return (plain | lengths | records) == 0; }
  [[nodiscard]] constexpr bool mayBe(TypeSet other) const { return !(*this & other).isEmpty(); }
  [[nodiscard]] constexpr bool is(TypeSet other) const {
    return !isEmpty() && (*this - other).isEmpty();
  }
  [[nodiscard]] constexpr bool cannotBe(TypeSet other) const { return !isEmpty() && !mayBe(other); }

  [[nodiscard]] constexpr ast::Kinds kinds() const {
    return plain | (lengths ? ast::kind::list : 0) | (records ? ast::kind::record : 0);
  }
  /// With lists of every length, if it has any.
  [[nodiscard]] constexpr TypeSet withAnyLength() const {
    return *this | TypeSet(ast::Kinds(kinds() & ast::kind::list));
  }

  /// For an effect: `number|point`.
  [[nodiscard]] std::string name(const ast::Program &program) const;
  /// For a message: ``a number or a `point` ``, and if asked, `a list of 2 items`.
  [[nodiscard]] std::string phrase(const ast::Program &program, bool withLength = false) const;

private:
  static constexpr ast::Kinds plainKinds = ast::kind::any & ~(ast::kind::list | ast::kind::record);

  constexpr TypeSet(unsigned plain, unsigned lengths, uint64_t records)
      : plain(plain), lengths(lengths), records(records) {}

  ast::Kinds plain = 0;
  uint16_t lengths = 0;
  uint64_t records = 0;
};

namespace types {
inline constexpr TypeSet integer(ast::kind::integer);
inline constexpr TypeSet floating(ast::kind::floating);
inline constexpr TypeSet big(ast::kind::big);
inline constexpr TypeSet ident(ast::kind::ident);
inline constexpr TypeSet string(ast::kind::string);
inline constexpr TypeSet bytes(ast::kind::bytes);
inline constexpr TypeSet list(ast::kind::list);
inline constexpr TypeSet dict(ast::kind::dict);
inline constexpr TypeSet record(ast::kind::record);
inline constexpr TypeSet block(ast::kind::block);
inline constexpr TypeSet code(ast::kind::code);
inline constexpr TypeSet number(ast::kind::anyNumber);
inline constexpr TypeSet sequence(ast::kind::sequence);
inline constexpr TypeSet keyed(ast::kind::keyed);
inline constexpr TypeSet key(ast::kind::key);
inline constexpr TypeSet any(ast::kind::any);
} // namespace types

/// What a value may tell of others. Code that it guards may well never meet the values that it
/// cannot handle, so such a fault there is not reported.
enum class Probe : uint8_t {
  None,
  /// How long a list is, or which fields a record has.
  Layout,
  /// That too, or a value's type, or the stack's depth.
  Type,
};

struct Shape {
  TypeSet types;
  /// Of its items if it is a list, of theirs, and so on. Deeper ones may be anything.
  std::array<TypeSet, 3> items = {};
  Probe probe = Probe::None;

  /// With any items.
  static Shape of(TypeSet set, Probe probe = Probe::None);
  /// Of a value that comes from code that the checker cannot see.
  static Shape unknown() { return of(types::any, Probe::Type); }
  /// Of a value of these types whose items, if it is a list, are like this.
  [[nodiscard]] Shape inside(TypeSet container) const {
    return {container, {types, items[0], items[1]}, probe};
  }
  [[nodiscard]] Shape probing(Probe level) const { return {types, items, std::max(probe, level)}; }

  Shape operator|(const Shape &other) const;
  bool operator==(const Shape &) const = default;

  /// What `first`, `at` or `each` would find in it.
  [[nodiscard]] Shape item() const;
};

} // namespace stacc::sema
