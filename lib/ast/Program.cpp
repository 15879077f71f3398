#include "lib/ast/Program.h"

#include "runtime/Layout.h"

#include <algorithm>
#include <utility>

namespace stacc::ast {
namespace {

template <typename T>
uint32_t append(std::vector<T> &items, T item) {
  items.push_back(std::move(item));
  return static_cast<uint32_t>(items.size() - 1);
}

template <typename T>
uint32_t count(const std::vector<T> &items) {
  return static_cast<uint32_t>(items.size());
}

Node pushLocal(LocalId local) { return {NodeKind::Local, local, 0, nullptr, {}}; }

} // namespace

Program::Program() {
  const Node call{NodeKind::Builtin, 0, 0, &intrinsic(Lowering::Call), {}};

  const LocalId value = addLocal("x");
  const LocalId code = addLocal("code");
  addBlock({{pushLocal(value), pushLocal(code), call}, {value, code}, {}, {}});

  const LocalId first = addLocal("first");
  const LocalId second = addLocal("second");
  addBlock({{pushLocal(first), call, pushLocal(second), call}, {first, second}, {}, {}});
}

BlockId Program::addBlock(Block block) { return append(blocks, std::move(block)); }
uint32_t Program::addString(std::string text) { return append(strings, std::move(text)); }

LocalId Program::addLocal(std::string spelling, SourceSpan span) {
  localSpans.push_back(span);
  return append(locals, std::move(spelling));
}

NameId Program::addName(Name name) {
  name.symbol = symbols.try_emplace(name.spelling, count(names)).first->second;
  return append(names, std::move(name));
}

RecordId Program::addRecord(RecordType record) {
  const auto symbolOf = [&](NameId name) { return names[name].symbol; };
  const auto same = std::ranges::find_if(records, [&](const RecordType &other) {
    return symbolOf(other.name) == symbolOf(record.name) &&
           std::ranges::equal(other.fields, record.fields, {}, symbolOf, symbolOf);
  });
  return same == records.end() ? append(records, std::move(record))
                               : static_cast<RecordId>(same - records.begin());
}

uint64_t Program::identBits(NameId name) const { return rt::identBits(name, names[name].symbol); }

Program::Mark Program::mark() const {
  return {sources.size(), count(blocks), count(names),
          count(strings), count(locals), count(records)};
}

void Program::rollBack(const Mark &mark) {
  sources.truncate(mark.sources);
  blocks.resize(mark.blocks);
  for (; names.size() > mark.names; names.pop_back())
    if (names.back().symbol >= mark.names)
      symbols.erase(names.back().spelling);
  records.resize(mark.records);
  strings.resize(mark.strings);
  locals.resize(mark.locals);
  localSpans.resize(mark.locals);
}

} // namespace stacc::ast
