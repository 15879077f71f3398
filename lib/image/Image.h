// The data that a compiled program carries beside its code: literals, the spellings of names, and
// what error messages need.
#pragma once

#include "lib/ast/Program.h"
#include "runtime/Layout.h"

#include <string>
#include <vector>

namespace stacc::image {

using SiteId = uint32_t;
inline constexpr SiteId noSite = UINT32_MAX;

/// A word as one path of calls reaches it.
struct Site {
  SourceSpan span;
  /// What messages call the word, where that is not the text of `span`: `inc` in `'inc map`.
  std::string_view word;
  /// The call of the named word that this site is in, as far as that is known.
  SiteId caller = noSite;
};

struct Constant {
  rt::Tag tag = rt::Tag::Integer;
  /// A number's or an ident's bits, the shape of a block that captures nothing, or a record's type.
  uint64_t bits = 0;
  /// Of a string or bytes.
  std::string text;
  /// A list's items or a record's fields, as indices of earlier constants.
  std::vector<uint32_t> items;
};

struct Contents {
  std::vector<Site> sites;
  /// The runtime builds these before the program starts, into an array of Values in this order.
  std::vector<Constant> constants;
  /// The names, in ascending order, whose idents the code can make. Those of records and their
  /// fields are added.
  std::vector<ast::NameId> idents;
};

/// Bytes with no addresses in them, in the format that the runtime loads.
std::string serialize(const ast::Program &program, const Contents &contents);

} // namespace stacc::image
