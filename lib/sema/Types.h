// What the checker knows of a value: the types that it may have.
#pragma once

#include "runtime/Layout.h"

#include <cstdint>
#include <string>

namespace stacc::sema {

class TypeSet {
public:
  constexpr TypeSet() = default;
  constexpr explicit TypeSet(rt::Tag tag) : bits(1U << static_cast<unsigned>(tag)) {}

  constexpr TypeSet operator|(TypeSet other) const { return TypeSet(bits | other.bits); }
  constexpr TypeSet operator&(TypeSet other) const { return TypeSet(bits & other.bits); }
  constexpr TypeSet operator-(TypeSet other) const { return TypeSet(bits & ~other.bits); }
  constexpr TypeSet &operator|=(TypeSet other) { return *this = *this | other; }
  bool operator==(const TypeSet &) const = default;

  /// No value has been seen to get here yet.
  [[nodiscard]] constexpr bool isEmpty() const { return bits == 0; }
  [[nodiscard]] constexpr bool mayBe(TypeSet other) const { return !(*this & other).isEmpty(); }
  [[nodiscard]] constexpr bool is(TypeSet other) const {
    return !isEmpty() && (*this - other).isEmpty();
  }
  [[nodiscard]] constexpr bool cannotBe(TypeSet other) const { return !isEmpty() && !mayBe(other); }

  /// For an effect: `number|string`.
  [[nodiscard]] std::string name() const;
  /// For a message: `a number or a string`.
  [[nodiscard]] std::string phrase() const;

private:
  constexpr explicit TypeSet(unsigned bits) : bits(bits) {}

  uint8_t bits = 0;
};

namespace types {
inline constexpr TypeSet integer(rt::Tag::Integer);
inline constexpr TypeSet floating(rt::Tag::Float);
inline constexpr TypeSet ident(rt::Tag::Ident);
inline constexpr TypeSet string(rt::Tag::String);
inline constexpr TypeSet list(rt::Tag::List);
inline constexpr TypeSet dict(rt::Tag::Dict);
inline constexpr TypeSet block(rt::Tag::Block);
inline constexpr TypeSet number = integer | floating;
inline constexpr TypeSet sequence = list | string;
inline constexpr TypeSet code = block | ident;
inline constexpr TypeSet key = integer | sequence | ident;
inline constexpr TypeSet any = number | sequence | dict | code;
} // namespace types

/// The types that a letter of a built-in word's signature stands for.
TypeSet typesOfLetter(char letter);

struct Shape {
  TypeSet types;
  /// Of its items, if it is a list. None, if that list is empty.
  TypeSet items;
  /// It may tell of a value's type or of the stack's depth, so code that it guards may well never
  /// meet the values that it cannot handle.
  bool isProbe = false;

  static Shape of(TypeSet set) { return {set, set.mayBe(types::list) ? types::any : TypeSet()}; }
  /// Of a value that comes from code that the checker cannot see.
  static Shape unknown() { return {types::any, types::any, true}; }

  Shape operator|(const Shape &other) const {
    return {types | other.types, items | other.items, isProbe || other.isProbe};
  }
  bool operator==(const Shape &) const = default;

  /// What `first` or `each` would find in it.
  [[nodiscard]] Shape item() const;
};

} // namespace stacc::sema
