#include "lib/ir/types/TypeTable.h"

#include "lib/ir/Budgets.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {

void TypeTable::noteFlow(Type from, Type to) {
  if (!from || !to || !from->tracksCode || from == to || !notedFlows.emplace(from, to).second)
    return;
  if (to->idents.empty())
    lostNames.insert(from->idents.begin(), from->idents.end());
  for (const ClosureType &closure : from->blocks) {
    const auto kept = std::ranges::find(to->blocks, closure.block, &ClosureType::block);
    if (kept == to->blocks.end())
      loseBlock(closure);
    else
      for (size_t i = 0; i < closure.captures.size(); ++i)
        noteFlow(closure.captures[i], kept->captures[i]);
  }
  // A field of a tuple can also be read as any item. The two types are widened separately, so the
  // field's may have parts that the item's lacks. No value has those.
  for (size_t i = 0; i < from->fields.size(); ++i) {
    noteFlow(from->fields[i], to->item);
    if (i < to->fields.size())
      noteFlow(from->fields[i], to->fields[i]);
  }
  noteFlow(from->item, to->item);
  noteFlow(from->key, to->key);
  noteFlow(from->value, to->value);
}

void TypeTable::loseBlock(const ClosureType &closure) {
  std::vector<Type> &known =
      lostBlockCaptures.try_emplace(closure.block, closure.captures).first->second;
  for (size_t i = 0; i < known.size(); ++i) {
    // Stored before the flows are noted, since they may lose this very block again.
    const Type wider = Lattice::join(known[i], closure.captures[i]);
    noteFlow(std::exchange(known[i], wider), wider);
    noteFlow(closure.captures[i], wider);
  }
}

Type TypeTable::listOf(Type item) {
  const Type list = Lattice::listOf(item);
  noteFlow(item, list->item);
  return list;
}

Type TypeTable::tupleOf(const std::vector<Type> &fields, Lengths lengths) {
  const Type tuple = Lattice::tupleOf(fields, lengths);
  for (size_t i = 0; i < fields.size(); ++i) {
    noteFlow(fields[i], tuple->fields[i]);
    noteFlow(tuple->fields[i], tuple->item);
  }
  return tuple;
}

Type TypeTable::listWith(const std::vector<Type> &items) {
  if (items.size() <= budget::tupleLength)
    return tupleOf(items, 1 << items.size());
  Type item = never;
  for (const Type next : items)
    item = join(item, next);
  return listOf(item);
}

Type TypeTable::dictOf(Type key, Type value) {
  const Type dict = Lattice::dictOf(key, value);
  noteFlow(key, dict->key);
  noteFlow(value, dict->value);
  return dict;
}

Type TypeTable::closure(ast::BlockId block, const std::vector<Type> &captures) {
  const Type type = Lattice::closure(block, captures);
  for (size_t i = 0; i < captures.size(); ++i)
    noteFlow(captures[i], type->blocks[0].captures[i]);
  return type;
}

Type TypeTable::join(Type a, Type b) {
  const Type both = Lattice::join(a, b);
  noteFlow(a, both);
  noteFlow(b, both);
  return both;
}

Type TypeTable::widen(Type type) { return join(type, summarize(type)); }

bool TypeTable::flowsInto(Type value, Type place) {
  const bool doesFit = fits(value, place);
  if (doesFit)
    noteFlow(value, place);
  return doesFit;
}

Type TypeTable::itemOf(Type sequence) {
  Type item = sequence->item ? sequence->item : never;
  if (sequence->mayBe(kind::bytes))
    item = join(item, integer);
  return sequence->mayBe(kind::string & ~kind::emptyString) ? join(item, character) : item;
}

Type TypeTable::resized(Type sequence) {
  const Type lists = sequence->item ? listOf(sequence->item) : never;
  const Type others = narrow(sequence, kind::allBut(kind::list));
  return join(join(lists, others), sequence->mayBe(kind::string) ? string : never);
}

Type TypeTable::withItem(Type list, std::optional<int64_t> position, Type item) {
  if (!list->isTuple())
    return listOf(join(list->item, item));
  std::vector<Type> fields = list->fields;
  for (size_t i = 0; i < fields.size(); ++i) {
    if (!position)
      fields[i] = join(fields[i], item);
    else if (*position == static_cast<int64_t>(i))
      fields[i] = item;
  }
  return tupleOf(fields, list->lengths);
}

Type TypeTable::admit(Kinds kinds) {
  admitted |= kinds;
  return of(kinds);
}

} // namespace stacc::ir
