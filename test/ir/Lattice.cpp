// Holds the lattice to its laws on seeded random types. Each type comes with values that it was
// made from, so that an operation is also checked against what types mean.
#include "lib/ir/types/Lattice.h"

#include "lib/ir/Printer.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>

using namespace stacc::ir;

namespace {

constexpr int rounds = 3000;
/// More than a type tells apart.
constexpr uint32_t idCount = 12;

std::minstd_rand randomBits;
uint32_t below(size_t limit) { return static_cast<uint32_t>(randomBits() / 256 % limit); }
bool oneIn(size_t chances) { return below(chances) == 0; }

struct Value {
  Kinds kind;
  /// Which ident, block or declaration.
  uint32_t id;
  /// Items, captures, or keys and values in turn.
  std::vector<Value> parts;
};

Kinds kindOfRecord(uint32_t id) { return id % 3 == 0 ? kind::emptyRecord : kind::heapRecord; }

/// `isTree` leaves out dicts and blocks, and so gives nested short lists.
Value anyValue(unsigned depth, bool isTree) {
  constexpr Kinds leaves[] = {kind::integer,    kind::floating, kind::ident, kind::character,
                              kind::heapString, kind::record,   kind::bytes};
  constexpr Kinds holders[] = {kind::list, kind::list, kind::list, kind::dict, kind::block};
  Value value{leaves[below(std::size(leaves))], below(idCount), {}};
  if (value.kind == kind::record)
    value.kind = kindOfRecord(value.id);
  if (depth == 0 || oneIn(4))
    return value;
  value.kind = isTree ? kind::list : holders[below(std::size(holders))];
  // A block always captures the same number of values.
  const size_t size = value.kind == kind::block  ? value.id % 3
                      : value.kind == kind::dict ? 2 * below(2)
                                                 : below(4);
  for (size_t i = 0; i < size; ++i)
    value.parts.push_back(anyValue(depth - 1, isTree));
  return value;
}

bool has(Type type, const Value &value) {
  if (!type->mayBe(value.kind))
    return false;
  const auto isAmong = [&](const std::vector<uint32_t> &ids) {
    return ids.empty() || std::ranges::count(ids, value.id) != 0;
  };
  const auto hasEachPart = [&](auto typeAt) {
    for (size_t i = 0; i < value.parts.size(); ++i)
      if (!has(typeAt(i), value.parts[i]))
        return false;
    return true;
  };
  if (value.kind == kind::ident)
    return isAmong(type->idents);
  if (value.kind & kind::record)
    return isAmong(type->records);
  if (value.kind == kind::dict)
    return hasEachPart([&](size_t i) { return i % 2 == 0 ? type->key : type->value; });
  if (value.kind == kind::block) {
    const auto found = std::ranges::find(type->blocks, value.id, &ClosureType::block);
    return type->blocks.empty() || (found != type->blocks.end() &&
                                    hasEachPart([&](size_t i) { return found->captures[i]; }));
  }
  if (value.kind == kind::list && type->isTuple() &&
      !((type->lengths >> value.parts.size() & 1) != 0 &&
        hasEachPart([&](size_t i) { return type->fields[i]; })))
    return false;
  return hasEachPart([&](size_t) { return type->item; });
}

Lattice lattice(kind::any);

/// One of the types that the value has.
Type typeOf(const Value &value, bool isExact) {
  if (!isExact && oneIn(12))
    return lattice.of(value.kind);
  std::vector<Type> parts;
  Type item = lattice.never;
  for (const Value &part : value.parts) {
    parts.push_back(typeOf(part, isExact));
    item = lattice.join(item, parts.back());
  }
  if (value.kind == kind::ident)
    return lattice.ident(value.id);
  if (value.kind & kind::record)
    return lattice.record(value.id, value.kind == kind::heapRecord);
  if (value.kind == kind::block)
    return lattice.closure(value.id, parts);
  if (value.kind == kind::dict)
    return parts.empty() ? lattice.dictOf(item, item) : lattice.dictOf(parts[0], parts[1]);
  if (value.kind != kind::list)
    return lattice.of(value.kind);
  return isExact || !oneIn(4) ? lattice.tupleOf(parts, static_cast<Lengths>(1 << parts.size()))
                              : lattice.listOf(item);
}

struct Sample {
  Type type = lattice.never;
  std::vector<Value> values;
};

Sample anySample() {
  Sample sample;
  const bool isTree = oneIn(3);
  const unsigned depth = below(7);
  for (size_t count = depth == 0 ? below(40) : 1 + below(3); count > 0; --count) {
    sample.values.push_back(anyValue(depth, isTree));
    sample.type = lattice.join(sample.type, typeOf(sample.values.back(), isTree));
  }
  if (oneIn(5))
    sample.type = lattice.summarize(sample.type);
  return sample;
}

std::map<std::string_view, int> failures;

/// Shows the first types that break each law.
void require(bool holds, std::string_view law, std::initializer_list<Type> types) {
  if (holds || failures[law]++ > 0)
    return;
  std::printf("broken: %s\n", std::string(law).c_str());
  for (const Type type : types)
    std::printf("  %s\n", describe(type).c_str());
}

bool hasAll(Type type, const Sample &sample) {
  return std::ranges::all_of(sample.values, [&](const Value &value) { return has(type, value); });
}

/// Whether it has no part that nests to any depth. The join of two such parts may be coarse.
bool isFinite(Type type) {
  if (!type)
    return true;
  if ((type->item || type->key) && type->depth == 0)
    return false;
  const auto capturesFinite = [](const ClosureType &closure) {
    return std::ranges::all_of(closure.captures, isFinite);
  };
  return isFinite(type->item) && isFinite(type->key) && isFinite(type->value) &&
         std::ranges::all_of(type->fields, isFinite) &&
         std::ranges::all_of(type->blocks, capturesFinite);
}

void checkJoin(const Sample &first, const Sample &second, Type c) {
  const Type a = first.type;
  const Type b = second.type;
  const Type both = lattice.join(a, b);
  require(hasAll(a, first), "a type has the values that it was made from", {a});
  require(hasAll(both, first) && hasAll(both, second), "a join has the values of both", {a, b});
  require(both == lattice.join(b, a), "join is commutative", {a, b});
  const Type all = lattice.join(both, c);
  const Type regrouped = lattice.join(a, lattice.join(b, c));
  if (isFinite(a) && isFinite(b) && isFinite(c))
    require(all == regrouped, "join is associative", {a, b, c});
  require(lattice.fits(a, regrouped) && lattice.fits(b, regrouped) && lattice.fits(c, regrouped),
          "all three fit their join", {a, b, c});
  require(lattice.join(a, a) == a && lattice.join(a, lattice.never) == a, "join is idempotent",
          {a});
  require(lattice.fits(a, both) && lattice.fits(b, both), "both fit their join", {a, b});
  require(lattice.fits(a, lattice.any), "every type fits `any`", {a});
  require(!lattice.fits(a, b) || hasAll(b, first), "what fits a type is in it", {a, b});
  require(lattice.fits(a, all), "fitting is transitive", {a, both, all});
}

/// `part` must have just those of the sample's values that `isKept`, and fit its type.
template <typename IsKept>
void checkPart(const Sample &whole, Type part, std::string_view law, IsKept isKept) {
  const auto isRight = [&](const Value &value) { return has(part, value) == isKept(value); };
  require(lattice.fits(part, whole.type) && std::ranges::all_of(whole.values, isRight), law,
          {whole.type, part});
}

void checkParts(const Sample &sample) {
  const Type type = sample.type;
  // Whoever tells one kind of record from the other says which declarations are left.
  const Kinds kinds =
      (below(kind::any) & kind::any & ~kind::record) | (oneIn(2) ? kind::record : 0);
  const Type narrowed = lattice.narrow(type, kinds);
  checkPart(sample, narrowed, "narrow keeps just those kinds",
            [&](const Value &value) { return (value.kind & kinds) != 0; });
  require(lattice.join(narrowed, lattice.narrow(type, kind::allBut(kinds))) == type,
          "a type is the join of its two halves", {type, narrowed});

  if (const auto lengths = static_cast<Lengths>(below(16)); type->isTuple())
    checkPart(sample, lattice.withLengths(type, lengths), "withLengths keeps just those lengths",
              [&](const Value &value) {
                return value.kind != kind::list || (lengths >> value.parts.size() & 1) != 0;
              });

  if (type->records.empty())
    return;
  std::vector<uint32_t> records;
  Kinds recordKinds = 0;
  for (const uint32_t id : type->records) {
    if (oneIn(2))
      continue;
    records.push_back(id);
    recordKinds |= kindOfRecord(id);
  }
  checkPart(sample, lattice.withRecords(type, records, recordKinds),
            "withRecords keeps just those declarations", [&](const Value &value) {
              return !(value.kind & kind::record) || std::ranges::count(records, value.id) != 0;
            });
}

void checkSummary(const Sample &sample) {
  const Type summary = lattice.summarize(sample.type);
  require(lattice.fits(sample.type, summary) && hasAll(summary, sample), "a type fits its summary",
          {sample.type, summary});
  require(lattice.summarize(summary) == summary, "a summary is its own", {sample.type, summary});
  require(summary->depth == 0, "a summary has no depth", {sample.type, summary});
}

} // namespace

int main(int argc, char **argv) {
  randomBits.seed(argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 1);
  for (int round = 0; round < rounds; ++round) {
    const Sample first = anySample();
    const Sample second = anySample();
    checkJoin(first, second, anySample().type);
    checkParts(first);
    checkSummary(first);
  }
  for (const auto &[law, count] : failures)
    std::printf("%d times: %s\n", count, std::string(law).c_str());
  if (failures.empty())
    std::puts("the laws hold");
  return failures.empty() ? 0 : 1;
}
