// Lists, records and patterns: how they are made and taken apart, and what is known to be in them.
#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::sema {

using namespace ast;

namespace {

/// An item may be a tag that tells how long its list is.
Shape itemShapeOf(const Shape &container) {
  return container.item().probing(container.types.is(types::list) ? Probe::Layout : Probe::None);
}

} // namespace

void Walker::collectList(BlockId id) {
  Stack inner = apart([&] {
    const Inside list(around, {.lists = 1});
    enter(id, [&] { walk(id); });
  });
  const bool isCounted = inner.base == Stack::Base::Nothing;
  Shape item = isCounted ? Shape() : Shape::of(types::any);
  for (const ValueId part : inner.items) {
    item = item | flow[part].shape;
    flow.markUsed(part);
  }
  if (!isCounted)
    return flow.push(item.inside(types::list));
  const Shape list = item.inside(TypeSet::listOfLength(inner.items.size()));
  flow.push(flow.make({list, Value::Known::List, 0, std::move(inner.items)}));
}

void Walker::makeRecord(RecordId type) {
  Operands fields = take(program.records[type].fields.size());
  Probe probe = Probe::None;
  for (const ValueId field : fields)
    probe = std::max(probe, flow[field].shape.probe);
  flow.push(flow.make(
      {Shape::of(TypeSet::record(type), probe), Value::Known::Record, type, std::move(fields)}));
}

void Walker::testRecord(RecordId type) {
  flow.push(
      flow.make({Shape::of(types::integer, Probe::Type), Value::Known::RecordTest, type, take(1)}));
}

void Walker::unpack(size_t count) {
  const ValueId whole = take(1)[0];
  const bool fits = expect(whole, TypeSet::listOfLength(count) | records.withSize(count));
  const Value &value = flow[whole];
  const bool hasParts = value.known == Value::Known::List || value.known == Value::Known::Record;
  for (size_t at = 0; at < count; ++at) {
    if (hasParts && value.parts.size() == count)
      flow.push(partOf(whole, at));
    else
      flow.push(fits ? itemShapeOf(value.shape) : Shape::unknown());
  }
  result.work += count;
}

void Walker::pushFields(ValueId record, RecordId type) {
  const Value &value = flow[record];
  const std::vector<NameId> &fields = program.records[type].fields;
  const bool hasParts = value.known == Value::Known::Record && value.id() == type;
  for (size_t at = 0; at < fields.size(); ++at) {
    flow.push(hasParts ? partOf(record, at)
                       : flow.make({Shape::of(types::any, value.shape.probe)}));
    flow.setName(flow.peek(0), program.names[fields[at]].spelling);
  }
  result.work += fields.size();
}

/// Among parts of mixed types, one may be a tag that tells the types of the others.
ValueId Walker::partOf(ValueId whole, size_t position) {
  const Value &value = flow[whole];
  Value part = flow[value.parts[position]];
  const bool isMixed = value.known == Value::Known::List
                           ? value.shape.items[0] != part.shape.types
                           : std::ranges::any_of(value.parts, [&](ValueId id) {
                               return flow.typesOf(id) != part.shape.types;
                             });
  if (isMixed)
    part.shape.probe = Probe::Type;
  result.work += part.parts.size();
  return flow.make(std::move(part));
}

/// What is read or set by a literal ident is a dict, or a record with that field.
bool Walker::checkField(ValueId container, ValueId key) {
  if (flow[key].known != Value::Known::Ident)
    return true;
  const TypeSet found = flow.typesOf(container);
  const TypeSet holders = types::dict | records.withField(flow[key].id());
  if (!found.is(types::record) || found.mayBe(holders)) {
    // Where the key is written, a sequence is better told that it needs a position.
    return (site.isWritten && !found.mayBe(types::keyed)) || expect(container, holders);
  }

  std::vector<Note> notes;
  if (const std::optional<RecordId> type = records.onlyTypeIn(found)) {
    std::vector<std::string> fields;
    for (const NameId field : program.records[*type].fields)
      fields.push_back(quote(program.names[field].spelling));
    if (!fields.empty())
      notes.push_back({fmt::format("it has {}", fmt::join(fields, ", "))});
  }
  fail(fmt::format("no such key: {} has no field {}", found.phrase(program),
                   quote(program.names[flow[key].id()].spelling)),
       notes, Probe::Layout);
  return false;
}

bool Walker::checkKey(ValueId container, ValueId key) {
  const TypeSet found = flow.typesOf(container);
  if (found.isEmpty() || found.mayBe(types::dict))
    return expect(key, types::key);
  return expect(key, (found.mayBe(types::sequence) ? types::integer : TypeSet()) |
                         (found.mayBe(types::record) ? types::ident : TypeSet()));
}

bool Walker::checkItem(ValueId container, ValueId item) {
  const TypeSet found = flow.typesOf(container);
  if (found.is(types::bytes))
    return expect(item, types::integer);
  return !found.is(types::string) || expect(item, types::string);
}

/// Positions, keys and items must suit the container that comes first.
bool Walker::checkItemOperands(const Builtin &word, const Operands &operands) {
  switch (word.lowering) {
  case Lowering::At:
  case Lowering::Update:
    return checkKey(operands[0], operands[1]);
  case Lowering::Has:
  case Lowering::AtOr:
  case Lowering::UpdateOr:
  case Lowering::Remove:
    return flow.typesOf(operands[0]).is(types::record) || expect(operands[1], types::key);
  case Lowering::Set:
    return checkKey(operands[0], operands[1]) && checkItem(operands[0], operands[2]);
  case Lowering::Append:
  case Lowering::Prepend:
  case Lowering::Insert:
    return checkItem(operands[0], operands.back());
  default:
    return checkSearch(word, operands);
  }
}

ValueId Walker::itemOf(const Builtin &word, const Operands &operands) {
  const Value &container = flow[operands[0]];
  const bool hasKey = operands.size() > 1;
  const Value &key = flow[operands[hasKey ? 1 : 0]];
  std::optional<size_t> position;
  if (container.known == Value::Known::Record && key.known == Value::Known::Ident)
    position = records.positionOf(container.id(), key.id());
  else if (container.known == Value::Known::List && !hasKey)
    position = word.lowering == Lowering::First ? 0 : container.parts.size() - 1;
  else if (container.known == Value::Known::List && key.known == Value::Known::Integer)
    position = key.which;

  const ValueId item = position && *position < container.parts.size()
                           ? partOf(operands[0], *position)
                           : flow.make({itemShapeOf(container.shape).probing(key.shape.probe)});
  if (key.known == Value::Known::Ident)
    flow.setName(item, program.names[key.id()].spelling);
  return item;
}

/// `container key code update`, or `dict key default code update-or`.
void Walker::update(const Builtin &word, const Operands &operands, bool areSound) {
  const bool isRead = areSound && word.lowering == Lowering::Update;
  flow.push(isRead ? itemOf(word, operands) : flow.make({Shape::of(types::any)}));
  runForOneValue(operands.back(), 1);
  if (flow.isDead())
    return;
  const ValueId item = take(1)[0];
  const Shape &container = flow[operands[0]].shape;
  if (areSound && checkItem(operands[0], item))
    flow.push(container | flow[item].shape.inside({}));
  else
    flow.push(Shape::unknown());
}

} // namespace stacc::sema
