#include "lib/ast/Kinds.h"

#include <algorithm>
#include <array>

namespace stacc::ast {
namespace {

struct Named {
  Kinds kinds;
  std::string_view name;
};

/// In the order of rt::Tag.
constexpr std::array<Named, 11> tags = {{{kind::unbound, "unbound"},
                                         {kind::integer, "integer"},
                                         {kind::floating, "float"},
                                         {kind::ident, "ident"},
                                         {kind::string, "string"},
                                         {kind::list, "list"},
                                         {kind::dict, "dict"},
                                         {kind::block, "block"},
                                         {kind::record, "record"},
                                         {kind::bytes, "bytes"},
                                         {kind::big, "big"}}};

Named meaningOf(char letter) {
  switch (letter | ('a' - 'A')) {
  case 'i':
    return {kind::integer, "an integer"};
  case 'w':
    return {kind::integer | kind::big, "an integer"};
  case 'g':
    return {kind::big, "a big"};
  case 'f':
  case 'n':
    return {kind::anyNumber, "a number"};
  case 's':
  case 'h':
    return {kind::string, "a string"};
  case 't':
    return {kind::string | kind::bytes, "a string"};
  case 'b':
    return {kind::bytes, "bytes"};
  case 'l':
    return {kind::list, "a list"};
  case 'v':
    return {kind::list | kind::bytes, "a list"};
  case 'd':
    return {kind::dict, "a dict"};
  case 'r':
    return {kind::record, "a record"};
  case 'm':
    return {kind::keyed, "a dict"};
  case 'q':
    return {kind::sequence, "a list or a string"};
  case 'k':
    return {kind::sequence | kind::keyed, "a list, a string or a dict"};
  case 'c':
    return {kind::code, "a block or an ident"};
  case 'y':
    return {kind::ident, "an ident"};
  default:
    return {kind::any | kind::unbound, "a value"};
  }
}

/// Every kind of each tag among these.
Kinds wholeTags(Kinds kinds) {
  for (const Named &tag : tags)
    if (kinds & tag.kinds)
      kinds |= tag.kinds;
  return kinds;
}

/// Integers stay integers, a big makes a big of them, and a float makes a float of either.
Kinds arithmeticKinds(Kinds a, Kinds b) {
  constexpr Kinds whole = kind::integer | kind::big;
  if (!(a & kind::anyNumber) || !(b & kind::anyNumber))
    return 0;
  const bool mayBeWhole = (a & whole) && (b & whole);
  return (a & b & kind::integer) | ((a | b) & (kind::floating | (mayBeWhole ? kind::big : 0)));
}

Kinds itemKinds(Kinds container) {
  if (container & (kind::list | kind::keyed))
    return kind::any;
  return (container & kind::string ? kind::character : 0) |
         (container & kind::bytes ? kind::integer : 0);
}

} // namespace

Kinds kindsOf(rt::Tag tag) { return tags[static_cast<size_t>(tag)].kinds; }

std::vector<rt::Tag> tagsOf(Kinds kinds) {
  std::vector<rt::Tag> found;
  for (size_t tag = 0; tag < tags.size(); ++tag)
    if (kinds & tags[tag].kinds)
      found.push_back(static_cast<rt::Tag>(tag));
  return found;
}

std::optional<rt::Tag> soleTagOf(Kinds kinds) {
  for (size_t tag = 0; tag < tags.size(); ++tag)
    if ((kinds & ~tags[tag].kinds) == 0)
      return static_cast<rt::Tag>(tag);
  return std::nullopt;
}

std::string_view tagName(rt::Tag tag) { return tags[static_cast<size_t>(tag)].name; }

Kinds kindsOfLetter(char letter) { return meaningOf(letter).kinds; }

std::string_view describeLetter(char letter) { return meaningOf(letter).name; }

Kinds resultKinds(const Builtin &word, std::span<const Kinds> operands) {
  const char letter = word.results().ends_with(']') ? 'l' : word.results().back();
  switch (letter) {
  case 'a': {
    const Kinds joined = wholeTags(operands.front()) & wholeTags(operands.back()) & kind::sequence;
    return arithmeticKinds(operands.front(), operands.back()) | joined;
  }
  case 'p':
    return arithmeticKinds(operands.front(), operands.back()) | kind::floating;
  case 'o':
    return operands.front() | operands.back();
  case 'e':
    return itemKinds(operands.front());
  case 'u':
    return kind::list | (wholeTags(operands.front()) & kind::string);
  case 'f':
    return kind::floating;
  case 'h':
    return kind::character;
  default:
    return letter >= '1' && letter <= '9' ? wholeTags(operands[letter - '1'])
                                          : kindsOfLetter(letter) & kind::any;
  }
}

} // namespace stacc::ast
