#include "lib/builder/program/LiveTypes.h"

#include "runtime/values/Inspect.h"

namespace stacc::ir {
namespace {

/// Deeper than types go; from here on the walk needs no recursion.
constexpr unsigned maxDepth = 6;
constexpr int64_t longestTuple = 16;

rt::Tag tagOf(rt::Value value) { return static_cast<rt::Tag>(value.tag); }

bool isContainer(rt::Tag tag) { return tag >= rt::Tag::List && tag <= rt::Tag::Record; }

bool isShared(rt::Value value) {
  return reinterpret_cast<const rt::Object *>(value.bits)->count >= 2 * rt::countStep;
}

const rt::Closure &closureOf(rt::Value value) {
  return *reinterpret_cast<const rt::Closure *>(value.bits);
}

} // namespace

Type LiveTypes::typeOf(rt::Value value) {
  const Type type = typeAt(value, 0);
  while (!pendingRecords.empty()) {
    const rt::Value record = pendingRecords.back();
    pendingRecords.pop_back();
    for (int64_t i = 0; i < rt::fieldCount(record); ++i)
      fields.noteStore(rt::recordTypeOf(record), i, typeAt(rt::fieldAt(record, i), 0));
  }
  return type;
}

Type LiveTypes::typeAt(rt::Value value, unsigned depth) {
  switch (tagOf(value)) {
  case rt::Tag::Unbound:
    return types.unbound;
  case rt::Tag::Integer:
    return types.integer;
  case rt::Tag::Float:
    return types.floating;
  case rt::Tag::String:
    return types.string;
  case rt::Tag::Ident:
    return types.ident(rt::nameOfIdent(value.bits));
  case rt::Tag::Bytes:
  case rt::Tag::Big:
    return types.admit(ast::kindsOf(tagOf(value)));
  case rt::Tag::Record:
    if (rt::isEmptyRecord(value))
      return types.record(rt::recordTypeOf(value), false);
    break;
  default:
    break;
  }
  if (const auto found = seen.find(value.bits); found != seen.end())
    return found->second;
  const Type type = depth < maxDepth || tagOf(value) == rt::Tag::Record
                        ? typeOfObject(value, depth + 1)
                        : summarize(value);
  if (isShared(value))
    seen[value.bits] = type;
  return type;
}

Type LiveTypes::typeOfObject(rt::Value value, unsigned depth) {
  if (tagOf(value) == rt::Tag::Record) {
    pendingRecords.push_back(value);
    return types.record(rt::recordTypeOf(value), true);
  }
  std::vector<Type> children;
  const auto collect = [&](rt::Value child) { children.push_back(typeAt(child, depth)); };
  if (tagOf(value) == rt::Tag::Block) {
    rt::forEachChild(value, collect);
    return types.closure(closureOf(value).shape, children);
  }
  if (tagOf(value) == rt::Tag::Dict) {
    Type keys = types.never;
    Type values = types.never;
    for (const rt::DictEntry &entry :
         rt::entries(*reinterpret_cast<const rt::Dict *>(value.bits))) {
      if (entry.isRemoved())
        continue;
      keys = types.join(keys, typeAt(entry.key(), depth));
      values = types.join(values, typeAt(entry.value(), depth));
    }
    return types.dictOf(keys, values);
  }
  const auto &list = *reinterpret_cast<const rt::ListHead *>(value.bits);
  const bool isCompact = static_cast<const void *>(list.items) == &list + 1;
  if (list.length <= longestTuple && isCompact) {
    rt::forEachChild(value, collect);
    return types.listWith(children);
  }
  if (list.length == 0)
    return types.listOf(types.never);
  const rt::Tag firstTag = tagOf(rt::itemAt(list, 0));
  if (rt::hasUniformTag(list) && !isContainer(firstTag) && firstTag != rt::Tag::Ident)
    return types.listOf(typeAt(rt::itemAt(list, 0), depth));
  Type item = types.never;
  rt::forEachChild(value, [&](rt::Value child) { item = types.join(item, typeAt(child, depth)); });
  return types.listOf(item);
}

Type LiveTypes::summarize(rt::Value root) {
  Kinds kinds = 0;
  std::unordered_set<uint64_t> visited;
  std::vector<rt::Value> pending;
  const auto visit = [&](rt::Value value) {
    kinds |= ast::kindsOf(tagOf(value));
    if (!isContainer(tagOf(value)) || tagOf(value) == rt::Tag::Record)
      types.lose(typeAt(value, 0));
    else if (!isShared(value) || visited.insert(value.bits).second)
      pending.push_back(value);
  };
  visit(root);
  while (!pending.empty()) {
    const rt::Value value = pending.back();
    pending.pop_back();
    if (tagOf(value) == rt::Tag::Block)
      types.lose(types.closure(closureOf(value).shape,
                               std::vector<Type>(closureOf(value).size, types.any)));
    rt::forEachChild(value, visit);
  }
  types.admit(kinds);
  return types.narrow(types.summaryOf(kinds), ast::kindsOf(tagOf(root)));
}

} // namespace stacc::ir
