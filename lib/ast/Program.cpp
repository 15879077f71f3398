#include "lib/ast/Program.h"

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
NameId Program::addName(Name name) { return append(names, std::move(name)); }
uint32_t Program::addString(std::string text) { return append(strings, std::move(text)); }
LocalId Program::addLocal(std::string spelling) { return append(locals, std::move(spelling)); }

Program::Mark Program::mark() const {
  return {sources.size(), count(blocks), count(names), count(strings), count(locals)};
}

void Program::rollBack(const Mark &mark) {
  sources.truncate(mark.sources);
  blocks.resize(mark.blocks);
  names.resize(mark.names);
  strings.resize(mark.strings);
  locals.resize(mark.locals);
}

} // namespace stacc::ast
