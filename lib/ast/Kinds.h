// The rules of types that the checker and the builder share: the kinds of values, what a letter of
// a signature accepts, and what each built-in word gives.
#pragma once

#include "lib/ast/Builtin.h"
#include "runtime/Layout.h"

#include <optional>
#include <vector>

namespace stacc::ast {

/// A set of kinds. A kind is a tag, or a part of one that code can handle in a way of its own.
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
// So do records. One with no fields is held in the value's own bits.
inline constexpr Kinds emptyRecord = 1 << 11;
inline constexpr Kinds heapRecord = 1 << 12;
inline constexpr Kinds bytes = 1 << 13;
inline constexpr Kinds big = 1 << 14;

/// The numbers that a register holds.
inline constexpr Kinds number = integer | floating;
inline constexpr Kinds anyNumber = number | big;
inline constexpr Kinds shortString = emptyString | character | fewCharacters;
inline constexpr Kinds string = shortString | heapString;
inline constexpr Kinds record = emptyRecord | heapRecord;
inline constexpr Kinds sequence = list | string | bytes;
inline constexpr Kinds keyed = dict | record;
inline constexpr Kinds code = block | ident;
/// What a key, and all that is in it, may be.
inline constexpr Kinds key = integer | big | ident | sequence | record;
inline constexpr Kinds counted = heapString | list | dict | block | heapRecord | bytes | big;
inline constexpr Kinds any = anyNumber | sequence | code | keyed;

constexpr Kinds allBut(Kinds kinds) { return (any | unbound) & ~kinds; }
} // namespace kind

Kinds kindsOf(rt::Tag tag);
/// The tag of each of these kinds, once.
std::vector<rt::Tag> tagsOf(Kinds kinds);
/// The tag that all of these kinds have, if they share one.
std::optional<rt::Tag> soleTagOf(Kinds kinds);
/// The name that `type` gives to values of that tag. A record has the name of its declaration.
std::string_view tagName(rt::Tag tag);

/// What a letter of a built-in word's signature accepts. Builtin.h lists the letters.
Kinds kindsOfLetter(char letter);
/// The same for a message, as in `a list or a string`.
std::string_view describeLetter(char letter);

/// All that the word's topmost result can be, for operands of these kinds, which it accepts. The
/// word must have a result that is not `*`. With assertions on, the builder is held to this.
Kinds resultKinds(const Builtin &word, std::span<const Kinds> operands);

} // namespace stacc::ast
