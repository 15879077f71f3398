#include "lib/ir/types/Type.h"

#include "lib/ir/Hash.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace stacc::ir {
namespace {

// These three make the lattice finite, so that every fixed point is reached.
constexpr unsigned maxNestedDepth = 3;
constexpr size_t maxFields = 10;
constexpr size_t maxAlternatives = 8;

struct TagFacts {
  Kinds kinds;
  std::string_view name;
};
constexpr std::array<TagFacts, 8> tagFacts = {{{kind::unbound, "unbound"},
                                               {kind::integer, "integer"},
                                               {kind::floating, "float"},
                                               {kind::ident, "ident"},
                                               {kind::string, "string"},
                                               {kind::list, "list"},
                                               {kind::dict, "dict"},
                                               {kind::block, "block"}}};

auto shapeOf(Type type) {
  return std::tie(type->kinds, type->item, type->key, type->value, type->isRecord,
                  type->hasAllFields, type->fields, type->blocks, type->idents);
}

/// The recursive type of which `info` is merely one unrolling, if there is one.
Type rolledUp(const TypeInfo &info) {
  const Type inner = info.item ? info.item : info.key;
  if (!inner || !inner->isRecursive)
    return nullptr;
  return shapeOf(&info) == shapeOf(inner) ? inner : nullptr;
}

} // namespace

Kinds kindsOf(rt::Tag tag) { return tagFacts[static_cast<size_t>(tag)].kinds; }

Kinds kindsOfLetter(char letter) {
  switch (letter | ('a' - 'A')) {
  case 'i':
    return kind::integer;
  case 'f':
  case 'n':
    return kind::number;
  case 's':
  case 'h':
    return kind::string;
  case 'l':
    return kind::list;
  case 'd':
    return kind::dict;
  case 'q':
    return kind::sequence;
  case 'k':
    return kind::sequence | kind::dict;
  case 'c':
    return kind::code;
  case 'y':
    return kind::ident;
  default:
    return kind::any | kind::unbound;
  }
}

std::string_view tagName(rt::Tag tag) { return tagFacts[static_cast<size_t>(tag)].name; }

std::vector<rt::Tag> tagsOf(Kinds kinds) {
  std::vector<rt::Tag> tags;
  for (size_t tag = 0; tag < tagFacts.size(); ++tag)
    if (kinds & tagFacts[tag].kinds)
      tags.push_back(static_cast<rt::Tag>(tag));
  return tags;
}

std::optional<rt::Tag> TypeInfo::tag() const {
  for (size_t tag = 0; tag < tagFacts.size(); ++tag)
    if (is(tagFacts[tag].kinds))
      return static_cast<rt::Tag>(tag);
  return std::nullopt;
}

bool TypeInfo::hasFixedLayout() const {
  return is(kind::list) && hasAllFields &&
         std::ranges::all_of(fields, [](Type field) { return field->tag().has_value(); });
}

bool TypeInfo::hasLayoutOf(Type other) const {
  return hasFixedLayout() && other->hasFixedLayout() &&
         std::ranges::equal(fields, other->fields, {}, &TypeInfo::tag, &TypeInfo::tag);
}

size_t TypeTable::Hash::operator()(Type type) const {
  uint64_t hash = mix(mix(mix(type->kinds, type->item), type->key), type->value);
  for (const Type field : type->fields)
    hash = mix(hash, field);
  for (const ClosureType &closure : type->blocks) {
    hash = mix(hash, closure.block);
    for (const Type capture : closure.captures)
      hash = mix(hash, capture);
  }
  for (const ast::NameId name : type->idents)
    hash = mix(hash, name);
  return hash;
}

size_t TypeTable::Hash::operator()(std::pair<Type, Type> pair) const {
  return mix(mix(0, pair.first), pair.second);
}

bool TypeTable::SameShape::operator()(Type a, Type b) const { return shapeOf(a) == shapeOf(b); }

TypeTable::TypeTable() {
  any = recursive(kind::any);
  never = of(0);
  integer = of(kind::integer);
  floating = of(kind::floating);
  character = of(kind::character);
  string = of(kind::string);
  unbound = of(kind::unbound);
}

Type TypeTable::intern(TypeInfo info) {
  if (const Type rolled = rolledUp(info))
    return rolled;
  if (const auto found = interned.find(&info); found != interned.end())
    return found->second;
  info.isRecursive = false;
  info.depth = 0;
  info.deepKinds = info.kinds;
  const auto nest = [&](Type inner) {
    if (!inner)
      return;
    info.depth = std::max(info.depth, inner->depth + 1);
    info.deepKinds |= inner->deepKinds;
  };
  for (const Type inner : {info.item, info.key, info.value})
    nest(inner);
  std::ranges::for_each(info.fields, nest);
  for (const ClosureType &closure : info.blocks)
    for (const Type capture : closure.captures)
      info.depth = std::max(info.depth, capture->depth + 1);
  const Type type = &storage.emplace_back(std::move(info));
  interned.emplace(type, type);
  return type;
}

Type TypeTable::recursive(Kinds kinds) {
  if (!(kinds & (kind::list | kind::dict)))
    return of(kinds);
  Type &known = recursiveTypes[kinds];
  if (!known) {
    TypeInfo &info = storage.emplace_back();
    info.kinds = info.deepKinds = kinds;
    info.isRecursive = true;
    if (kinds & kind::list)
      info.item = &info;
    if (kinds & kind::dict)
      info.key = info.value = &info;
    known = &info;
  }
  return known;
}

Type TypeTable::of(Kinds kinds) {
  TypeInfo info;
  info.kinds = kinds;
  if (kinds & kind::list)
    info.item = any;
  if (kinds & kind::dict)
    info.key = info.value = any;
  return intern(std::move(info));
}

Type TypeTable::listOf(Type item) {
  TypeInfo info;
  info.kinds = kind::list;
  info.item = limit(item, maxNestedDepth);
  return intern(std::move(info));
}

Type TypeTable::record(std::vector<Type> fields, bool hasAllFields) {
  TypeInfo info;
  info.kinds = kind::list;
  info.item = never;
  for (Type &field : fields) {
    field = limit(field, maxNestedDepth);
    info.item = join(info.item, field);
  }
  info.item = limit(info.item, maxNestedDepth);
  info.isRecord = true;
  info.hasAllFields = hasAllFields;
  info.fields = std::move(fields);
  return intern(std::move(info));
}

Type TypeTable::listWith(const std::vector<Type> &items) {
  if (items.size() <= maxFields)
    return record(items, true);
  Type item = never;
  for (const Type next : items)
    item = join(item, next);
  return listOf(item);
}

Type TypeTable::dictOf(Type key, Type value) {
  TypeInfo info;
  info.kinds = kind::dict;
  info.key = limit(key, maxNestedDepth);
  info.value = limit(value, maxNestedDepth);
  return intern(std::move(info));
}

Type TypeTable::closure(ast::BlockId block, std::vector<Type> captures) {
  for (Type &capture : captures)
    capture = limit(capture, maxNestedDepth + 1);
  TypeInfo info;
  info.kinds = kind::block;
  info.blocks.push_back({block, std::move(captures)});
  return intern(std::move(info));
}

Type TypeTable::ident(ast::NameId name) {
  TypeInfo info;
  info.kinds = kind::ident;
  info.idents = {name};
  return intern(std::move(info));
}

Type TypeTable::flatten(Type type) {
  lose(type);
  const Type summary = recursive(type->deepKinds & kind::any);
  return type->mayBe(kind::unbound) ? join(summary, unbound) : summary;
}

Type TypeTable::limit(Type type, unsigned depth) {
  if (!type || type->depth <= depth)
    return type;
  if (depth == 0)
    return flatten(type);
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

Type TypeTable::joinOptional(Type a, Type b) { return a && b ? join(a, b) : a ? a : b; }

void TypeTable::joinFields(TypeInfo &result, Type a, Type b) {
  if (!a->mayBe(kind::list))
    a = b;
  if (!b->mayBe(kind::list))
    b = a;
  if (!a->isRecord || !b->isRecord)
    return;
  result.isRecord = true;
  result.hasAllFields = a->hasAllFields && b->hasAllFields && a->fields.size() == b->fields.size();
  result.fields = a->fields;
  result.fields.resize(std::max(a->fields.size(), b->fields.size()), never);
  for (size_t i = 0; i < b->fields.size(); ++i)
    result.fields[i] = join(result.fields[i], b->fields[i]);
}

void TypeTable::loseBlock(const ClosureType &closure) {
  // Joining its captures may lose this very block again, so those wait their turn.
  blocksBeingLost.push_back(closure);
  if (blocksBeingLost.size() > 1)
    return;
  for (; !blocksBeingLost.empty(); blocksBeingLost.pop_front()) {
    const ClosureType &next = blocksBeingLost.front();
    std::vector<Type> &known =
        lostBlockCaptures.try_emplace(next.block, next.captures).first->second;
    for (size_t i = 0; i < known.size(); ++i)
      known[i] = join(known[i], next.captures[i]);
  }
}

void TypeTable::joinBlocks(TypeInfo &result, Type a, Type b) {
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
  const auto unknown = [](Type type) { return type->mayBe(kind::block) && type->blocks.empty(); };
  if (unknown(a) || unknown(b) || result.blocks.size() > maxAlternatives) {
    for (const ClosureType &closure : result.blocks)
      loseBlock(closure);
    result.blocks.clear();
  }
}

void TypeTable::joinIdents(TypeInfo &result, Type a, Type b) {
  std::ranges::set_union(a->idents, b->idents, std::back_inserter(result.idents));
  const auto unknown = [](Type type) { return type->mayBe(kind::ident) && type->idents.empty(); };
  if (unknown(a) || unknown(b) || result.idents.size() > maxAlternatives) {
    lostNames.insert(result.idents.begin(), result.idents.end());
    result.idents.clear();
  }
}

Type TypeTable::join(Type a, Type b) {
  if (a == b || b->isNever())
    return a;
  if (a->isNever())
    return b;
  if (a->isRecursive && b->isRecursive)
    return recursive(a->kinds | b->kinds);
  if (const auto found = joins.find({a, b}); found != joins.end())
    return found->second;
  TypeInfo result;
  result.kinds = a->kinds | b->kinds;
  result.item = joinOptional(a->item, b->item);
  result.key = joinOptional(a->key, b->key);
  result.value = joinOptional(a->value, b->value);
  joinFields(result, a, b);
  joinBlocks(result, a, b);
  joinIdents(result, a, b);
  return joins[{a, b}] = intern(std::move(result));
}

Type TypeTable::narrow(Type type, Kinds kinds) {
  if (type->is(kinds))
    return type;
  TypeInfo info = *type;
  info.kinds &= kinds;
  if (!info.mayBe(kind::list)) {
    info.item = nullptr;
    info.isRecord = info.hasAllFields = false;
    info.fields.clear();
  }
  if (!info.mayBe(kind::dict))
    info.key = info.value = nullptr;
  if (!info.mayBe(kind::block))
    info.blocks.clear();
  if (!info.mayBe(kind::ident))
    info.idents.clear();
  return intern(std::move(info));
}

Type TypeTable::itemOf(Type sequence) {
  const Type item = sequence->item ? sequence->item : never;
  return sequence->mayBe(kind::string & ~kind::emptyString) ? join(item, character) : item;
}

Type TypeTable::resized(Type sequence) {
  const Type lists = sequence->item ? listOf(sequence->item) : never;
  const Type others = narrow(sequence, kind::allBut(kind::list));
  return join(join(lists, others), sequence->mayBe(kind::string) ? string : never);
}

Type TypeTable::withItem(Type list, std::optional<int64_t> position, Type item) {
  if (!list->isRecord)
    return listOf(join(list->item, item));
  std::vector<Type> fields = list->fields;
  for (size_t i = 0; i < fields.size(); ++i) {
    if (!position)
      fields[i] = join(fields[i], item);
    else if (*position == static_cast<int64_t>(i))
      fields[i] = item;
  }
  return record(std::move(fields), list->hasAllFields);
}

} // namespace stacc::ir
