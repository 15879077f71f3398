#include "lib/sema/Types.h"

#include <cctype>
#include <string_view>
#include <vector>

namespace stacc::sema {
namespace {

struct NamedSet {
  TypeSet set;
  std::string_view name;
  /// Empty if messages list its members.
  std::string_view phrase;
};

/// A set comes before its members.
constexpr NamedSet namedSets[] = {
    {types::any, "any", "any value"},
    {types::number, "number", "a number"},
    {types::integer, "integer", "an integer"},
    {types::floating, "float", "a float"},
    {types::sequence, "seq", ""},
    {types::list, "list", "a list"},
    {types::string, "string", "a string"},
    {types::dict, "dict", "a dict"},
    {types::code, "code", ""},
    {types::block, "block", "a block"},
    {types::ident, "ident", "an ident"},
};

std::string spell(TypeSet set, std::string_view NamedSet::*label, std::string_view separator,
                  std::string_view lastSeparator) {
  if (set.isEmpty())
    set = types::any;
  std::string text;
  for (const NamedSet &named : namedSets) {
    if (!named.set.is(set) || (named.*label).empty())
      continue;
    set = set - named.set;
    if (!text.empty())
      text += set.isEmpty() ? lastSeparator : separator;
    text += named.*label;
  }
  return text;
}

} // namespace

std::string TypeSet::name() const { return spell(*this, &NamedSet::name, "|", "|"); }
std::string TypeSet::phrase() const { return spell(*this, &NamedSet::phrase, ", ", " or "); }

TypeSet typesOfLetter(char letter) {
  switch (std::tolower(static_cast<unsigned char>(letter))) {
  case 'i':
    return types::integer;
  case 'f':
  case 'n':
    return types::number;
  case 's':
  case 'h':
    return types::string;
  case 'l':
    return types::list;
  case 'd':
    return types::dict;
  case 'q':
    return types::sequence;
  case 'k':
    return types::sequence | types::dict;
  case 'c':
    return types::code;
  case 'y':
    return types::ident;
  default:
    return types::any;
  }
}

Shape Shape::item() const {
  TypeSet found = types & types::string;
  if (types.mayBe(types::list))
    found |= items;
  if (types.mayBe(types::dict))
    found = types::any;
  Shape shape = of(found);
  shape.isProbe = isProbe;
  return shape;
}

} // namespace stacc::sema
