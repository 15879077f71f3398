#include "lib/ir/types/Lattice.h"

#include "lib/ir/Budgets.h"
#include "lib/ir/Hash.h"

#include <algorithm>
#include <tuple>
#include <unordered_set>

namespace stacc::ir {
namespace {

constexpr unsigned innerDepth = budget::typeDepth - 1;

auto shapeOf(Type type) {
  return std::tie(type->kinds, type->item, type->key, type->value, type->lengths, type->fields,
                  type->blocks, type->idents, type->records);
}

/// The summary of which `info` is merely one unrolling, if there is one.
Type rolledUp(const TypeInfo &info) {
  const Type inner = info.item ? info.item : info.key;
  if (!inner || !inner->isSummary)
    return nullptr;
  return shapeOf(&info) == shapeOf(inner) ? inner : nullptr;
}

/// The union of two sets of names or records, where an empty one with its kind stands for all.
std::vector<uint32_t> unite(std::vector<uint32_t> TypeInfo::*set, Kinds kinds, Type a, Type b) {
  std::vector<uint32_t> both;
  const auto hasAll = [&](Type type) { return type->mayBe(kinds) && (type->*set).empty(); };
  if (!hasAll(a) && !hasAll(b))
    std::ranges::set_union(a->*set, b->*set, std::back_inserter(both));
  return both;
}

} // namespace

size_t TypePairHash::operator()(std::pair<Type, Type> pair) const {
  return mix(mix(0, pair.first), pair.second);
}

size_t Lattice::ShapeHash::operator()(Type type) const {
  uint64_t hash = mix(mix(mix(type->kinds, type->item), type->key), type->value);
  for (const Type field : type->fields)
    hash = mix(hash, field);
  for (const ClosureType &closure : type->blocks) {
    hash = mix(hash, closure.block);
    for (const Type capture : closure.captures)
      hash = mix(hash, capture);
  }
  for (const auto *ids : {&type->idents, &type->records})
    for (const uint32_t id : *ids)
      hash = mix(hash, id);
  return hash;
}

bool Lattice::SameShape::operator()(Type a, Type b) const { return shapeOf(a) == shapeOf(b); }

Lattice::Lattice(Kinds universe) : universe(universe) {
  any = summaryOf(kind::any);
  never = of(0);
  integer = of(kind::integer);
  floating = of(kind::floating);
  character = of(kind::character);
  string = of(kind::string);
  unbound = of(kind::unbound);
  TypeInfo bytes;
  bytes.kinds = kind::bytes;
  buffer = intern(std::move(bytes));
}

Type Lattice::intern(TypeInfo info) {
  if (const Type rolled = rolledUp(info))
    return rolled;
  if (const auto found = interned.find(&info); found != interned.end())
    return found->second;
  info.isSummary = false;
  info.depth = 0;
  info.deepKinds = info.kinds;
  info.tracksCode = !info.blocks.empty() || !info.idents.empty();
  const auto nest = [&](Type inner) {
    if (!inner)
      return;
    info.depth = std::max(info.depth, inner->depth + 1);
    info.deepKinds |= inner->deepKinds;
    info.tracksCode |= inner->tracksCode;
  };
  for (const Type inner : {info.item, info.key, info.value})
    nest(inner);
  std::ranges::for_each(info.fields, nest);
  for (const ClosureType &closure : info.blocks)
    for (const Type capture : closure.captures)
      info.depth = std::max(info.depth, capture->depth + 1);
  info.isKnot = info.item && info.item->isKnot && info.lengths == info.item->lengths &&
                info.fields == info.item->fields && !info.key && !info.tracksCode &&
                info.records.empty();
  if (info.isKnot)
    info.depth = 0;
  const Type type = &storage.emplace_back(std::move(info));
  interned.emplace(type, type);
  return type;
}

Type Lattice::summaryOf(Kinds kinds) {
  kinds &= universe;
  if (!(kinds & (kind::list | kind::dict)))
    return of(kinds);
  Type &known = summaries[kinds];
  if (!known) {
    TypeInfo &info = storage.emplace_back();
    info.kinds = info.deepKinds = kinds;
    info.isSummary = true;
    if (kinds & kind::list)
      info.item = &info;
    if (kinds & kind::dict)
      info.key = info.value = &info;
    known = &info;
  }
  return known;
}

std::optional<Lattice::Knot> Lattice::findKnot(std::vector<Type> pending) {
  Knot knot;
  bool nests = false;
  std::unordered_set<Type> seen;
  while (!pending.empty()) {
    const Type type = pending.back();
    pending.pop_back();
    if (type->mayBe(kind::dict) || (type->mayBe(kind::list) && !type->isTuple()))
      return std::nullopt;
    knot.lengths |= type->lengths;
    knot.fields.resize(std::max(knot.fields.size(), type->fields.size()));
    for (size_t i = 0; const Type field : type->fields) {
      // Strings of all sizes together, so that one more does not make another knot.
      knot.fields[i++] |= field->kinds | (field->mayBe(kind::string) ? kind::string : 0);
      nests |= field->mayBe(kind::list);
      if (seen.insert(field).second)
        pending.push_back(field);
    }
  }
  return nests ? std::optional(std::move(knot)) : std::nullopt;
}

Type Lattice::knotOf(const Knot &knot, Kinds kinds) {
  Type &item = knots[knot];
  if (!item) {
    // They refer to one another, so they are all made before any is filled in.
    std::map<Kinds, TypeInfo *> nodes;
    const auto nodeFor = [&](Kinds these) -> Type {
      if (!(these & kind::list))
        return of(these);
      TypeInfo *&node = nodes[these];
      return node ? node : node = &storage.emplace_back();
    };
    Kinds all = 0;
    std::vector<Type> fields;
    for (const Kinds field : knot.fields) {
      all |= field;
      fields.push_back(nodeFor(field));
    }
    item = nodeFor(all);
    for (const auto &[these, node] : nodes) {
      node->kinds = these;
      node->deepKinds = all;
      node->item = item;
      node->lengths = knot.lengths;
      node->fields = fields;
      node->isKnot = true;
      interned.emplace(node, node);
    }
  }
  TypeInfo info = *item;
  info.kinds = kinds;
  return intern(std::move(info));
}

Type Lattice::of(Kinds kinds) {
  TypeInfo info;
  info.kinds = kinds & (universe | kind::unbound);
  if (kinds & kind::list)
    info.item = any;
  if (kinds & kind::dict)
    info.key = info.value = any;
  return intern(std::move(info));
}

Type Lattice::ident(ast::NameId name) {
  TypeInfo info;
  info.kinds = kind::ident;
  info.idents = {name};
  return intern(std::move(info));
}

Type Lattice::record(ast::RecordId id, bool hasFields) {
  TypeInfo info;
  info.kinds = hasFields ? kind::heapRecord : kind::emptyRecord;
  info.records = {id};
  return intern(std::move(info));
}

Type Lattice::listOf(Type item) {
  TypeInfo info;
  info.kinds = kind::list;
  info.item = limit(item, innerDepth);
  return intern(std::move(info));
}

Type Lattice::tupleOf(std::vector<Type> fields, Lengths lengths) {
  TypeInfo info;
  info.kinds = kind::list;
  info.item = never;
  for (Type &field : fields) {
    field = limit(field, innerDepth);
    info.item = join(info.item, field);
  }
  info.item = limit(info.item, innerDepth);
  info.lengths = lengths;
  info.fields = std::move(fields);
  return intern(std::move(info));
}

Type Lattice::dictOf(Type key, Type value) {
  TypeInfo info;
  info.kinds = kind::dict;
  info.key = limit(key, innerDepth);
  info.value = limit(value, innerDepth);
  return intern(std::move(info));
}

Type Lattice::closure(ast::BlockId block, std::vector<Type> captures) {
  for (Type &capture : captures)
    capture = limit(capture, budget::typeDepth);
  TypeInfo info;
  info.kinds = kind::block;
  info.blocks.push_back({block, std::move(captures)});
  return intern(std::move(info));
}

Type Lattice::summarize(Type type) {
  if (const auto knot = findKnot({type}))
    return knotOf(*knot, type->kinds);
  const Type summary = summaryOf(type->deepKinds);
  return type->mayBe(kind::unbound) ? join(summary, unbound) : summary;
}

Type Lattice::limit(Type type, unsigned depth) {
  if (!type || type->depth <= depth)
    return type;
  // A level sooner for a tree, since its leaves alone would not show that it is one.
  if (depth == 0 || (depth == 1 && findKnot({type})))
    return summarize(type);
  if (const auto found = limited.find({type, depth}); found != limited.end())
    return found->second;
  TypeInfo info = *type;
  for (Type *inner : {&info.item, &info.key, &info.value})
    *inner = limit(*inner, depth - 1);
  for (Type &field : info.fields)
    field = limit(field, depth - 1);
  for (ClosureType &closure : info.blocks)
    for (Type &capture : closure.captures)
      capture = limit(capture, depth - 1);
  return limited[{type, depth}] = intern(std::move(info));
}

Type Lattice::joinOptional(Type a, Type b) { return a && b ? join(a, b) : a ? a : b; }

void Lattice::joinFields(TypeInfo &result, Type a, Type b) {
  if (!a->mayBe(kind::list))
    a = b;
  if (!b->mayBe(kind::list))
    b = a;
  if (!a->isTuple() || !b->isTuple())
    return;
  result.lengths = a->lengths | b->lengths;
  result.fields = a->fields;
  result.fields.resize(std::max(a->fields.size(), b->fields.size()), never);
  for (size_t i = 0; i < b->fields.size(); ++i)
    result.fields[i] = join(result.fields[i], b->fields[i]);
}

void Lattice::joinBlocks(TypeInfo &result, Type a, Type b) {
  const auto isUnknown = [](Type type) { return type->mayBe(kind::block) && type->blocks.empty(); };
  if (isUnknown(a) || isUnknown(b))
    return;
  result.blocks = a->blocks;
  for (const ClosureType &closure : b->blocks) {
    const auto place =
        std::ranges::lower_bound(result.blocks, closure.block, {}, &ClosureType::block);
    if (place == result.blocks.end() || place->block != closure.block) {
      result.blocks.insert(place, closure);
      continue;
    }
    for (size_t i = 0; i < closure.captures.size(); ++i)
      place->captures[i] = join(place->captures[i], closure.captures[i]);
  }
  if (result.blocks.size() > budget::alternatives)
    result.blocks.clear();
}

Type Lattice::join(Type a, Type b) {
  if (a == b || b->isNever())
    return a;
  if (a->isNever())
    return b;
  if (a->isSummary && b->isSummary)
    return summaryOf(a->kinds | b->kinds);
  if (const auto found = joins.find({a, b}); found != joins.end())
    return found->second;
  // Neither has an end that the walk below would reach.
  if (a->isKnot && b->isKnot)
    return joins[{a, b}] = knotOf(*findKnot({a, b}), a->kinds | b->kinds);
  if (a->isSummary && b->isKnot)
    std::swap(a, b);
  if (a->isKnot && b->isSummary)
    return join(join(summaryOf(a->item->deepKinds | b->kinds), narrow(a, kind::allBut(kind::list))),
                b);
  TypeInfo result;
  result.kinds = a->kinds | b->kinds;
  result.item = joinOptional(a->item, b->item);
  result.key = joinOptional(a->key, b->key);
  result.value = joinOptional(a->value, b->value);
  joinFields(result, a, b);
  joinBlocks(result, a, b);
  result.idents = unite(&TypeInfo::idents, kind::ident, a, b);
  if (result.idents.size() > budget::alternatives)
    result.idents.clear();
  result.records = unite(&TypeInfo::records, kind::record, a, b);
  return joins[{a, b}] = intern(std::move(result));
}

Type Lattice::narrow(Type type, Kinds kinds) {
  if (type->is(kinds))
    return type;
  TypeInfo info = *type;
  info.kinds &= kinds;
  if (!info.mayBe(kind::list)) {
    info.item = nullptr;
    info.lengths = 0;
    info.fields.clear();
  }
  if (!info.mayBe(kind::dict))
    info.key = info.value = nullptr;
  if (!info.mayBe(kind::block))
    info.blocks.clear();
  if (!info.mayBe(kind::ident))
    info.idents.clear();
  if (!info.mayBe(kind::record))
    info.records.clear();
  return intern(std::move(info));
}

Type Lattice::withRecords(Type type, std::vector<ast::RecordId> records, Kinds kinds) {
  TypeInfo info = *type;
  info.kinds = (info.kinds & ~kind::record) | kinds;
  info.records = std::move(records);
  return intern(std::move(info));
}

Type Lattice::withLengths(Type type, Lengths lengths) {
  lengths &= type->lengths;
  if (lengths == type->lengths)
    return type;
  if (lengths == 0)
    return narrow(type, kind::allBut(kind::list));
  TypeInfo info = *type;
  info.lengths = lengths;
  info.fields.resize(std::bit_width(lengths) - 1);
  info.item = never;
  for (const Type field : info.fields)
    info.item = join(info.item, field);
  // A join of knots is not always the least.
  if (!fits(info.item, type->item))
    info.item = type->item;
  return intern(std::move(info));
}

} // namespace stacc::ir
