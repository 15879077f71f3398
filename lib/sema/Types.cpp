#include "lib/sema/Types.h"

#include "lib/support/Diagnostics.h"

#include <fmt/format.h>

#include <bit>
#include <string_view>
#include <vector>

namespace stacc::sema {
namespace {

struct NamedSet {
  /// The name applies if all of these are there.
  TypeSet set;
  /// Rarer types that then go without saying.
  TypeSet implied;
  std::string_view name;
  /// Empty if messages list its members.
  std::string_view phrase;
};

/// A set comes before its members.
constexpr NamedSet namedSets[] = {
    {types::any - types::record, {}, "any", "any value"},
    {types::integer | types::floating, types::big, "number", "a number"},
    {types::integer, types::big, "integer", "an integer"},
    {types::floating, {}, "float", "a float"},
    {types::big, {}, "big", "a big"},
    {types::list | types::string, types::bytes, "seq", ""},
    {types::list, types::bytes, "list", "a list"},
    {types::string, types::bytes, "string", "a string"},
    {types::bytes, {}, "bytes", "bytes"},
    {types::dict, {}, "dict", "a dict"},
    {types::block | types::ident, {}, "code", ""},
    {types::block, {}, "block", "a block"},
    {types::ident, {}, "ident", "an ident"},
};

/// Of the declared types in the set, unless it has records of every type, or counts as any value.
std::vector<std::string> recordNames(TypeSet set, const ast::Program &program) {
  std::vector<std::string> names;
  if (types::record.is(set) || namedSets[0].set.is(set))
    return names;
  const size_t count = std::min<size_t>(program.records.size(), TypeSet::otherRecords);
  for (ast::RecordId type = 0; type < count; ++type)
    if (set.mayBe(TypeSet::record(type)))
      names.push_back(program.names[program.records[type].name].spelling);
  return names;
}

void appendLabels(TypeSet set, std::string_view NamedSet::*label, std::vector<std::string> &parts) {
  for (const NamedSet &named : namedSets) {
    if (!named.set.is(set) || (named.*label).empty())
      continue;
    set = set - named.set - named.implied;
    parts.emplace_back(named.*label);
  }
}

} // namespace

std::string TypeSet::name(const ast::Program &program) const {
  std::vector<std::string> parts = recordNames(*this, program);
  appendLabels(isEmpty() ? types::any : withAnyLength(), &NamedSet::name, parts);
  return parts.empty() ? "record" : fmt::format("{}", fmt::join(parts, "|"));
}

std::string TypeSet::phrase(const ast::Program &program, bool withLength) const {
  std::vector<std::string> parts;
  for (const std::string &record : recordNames(*this, program))
    parts.push_back("a " + quote(record));
  appendLabels(isEmpty() ? types::any : withAnyLength(), &NamedSet::phrase, parts);
  if (const auto list = std::ranges::find(parts, "a list");
      list != parts.end() && withLength && std::has_single_bit(lengths)) {
    const auto length = static_cast<size_t>(std::countr_zero(lengths));
    *list += fmt::format(" of {}{} item{}", length, length == longList ? " or more" : "",
                         length == 1 ? "" : "s");
  }
  if (parts.size() < 2)
    return parts.empty() ? "a record" : parts[0];
  return fmt::format("{} or {}", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
}

Shape Shape::of(TypeSet set, Probe probe) {
  const TypeSet item = set.mayBe(types::list) ? types::any : TypeSet();
  return {set, {item, item, item}, probe};
}

Shape Shape::operator|(const Shape &other) const {
  return {types | other.types,
          {items[0] | other.items[0], items[1] | other.items[1], items[2] | other.items[2]},
          std::max(probe, other.probe)};
}

Shape Shape::item() const {
  if (types.mayBe(types::keyed))
    return of(types::any, probe);
  Shape found{(types & types::string) | (types.mayBe(types::bytes) ? types::integer : TypeSet()),
              {},
              probe};
  if (types.mayBe(types::list)) {
    found.types |= items[0];
    found.items = {items[1], items[2], of(items[2]).items[0]};
  }
  return found;
}

} // namespace stacc::sema
