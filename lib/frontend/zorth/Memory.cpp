#include "lib/frontend/zorth/Memory.h"

#include <algorithm>
#include <utility>

namespace stacc::frontend::zorth {
namespace {

using namespace ast;

/// A computed address that reaches one of them costs time for each.
constexpr size_t maxNamedCells = 32;

constexpr int64_t numberOutput = 0;
constexpr int64_t input = 1;
constexpr int64_t characterOutput = 2;

constexpr std::string_view allCells = "4096 0 fill";
constexpr std::string_view checkAddress =
    "dup 12 ushr "
    R"([ "address {0} is outside the memory: {word} takes 0 to 4095" swap 0 fail ] when)";

} // namespace

Memory::Memory(Program &program, Expander &expander, size_t variableCount)
    : program(&program), expander(&expander) {
  while (named.size() < std::min(variableCount, maxNamedCells))
    named.push_back(define("cell " + std::to_string(firstListed()), node::integer(0)));
}

std::optional<NameId> Memory::nameOf(int64_t address) const {
  if (address < firstVariable || address >= firstListed())
    return std::nullopt;
  return named[address - firstVariable];
}

Node Memory::fetch(SourceSpan span) {
  if (!fetchBlock)
    fetchBlock = buildAccess(Access::Fetch);
  return node::of(NodeKind::Run, *fetchBlock, span);
}

Node Memory::store(SourceSpan span) {
  if (!storeBlock)
    storeBlock = buildAccess(Access::Store);
  return node::of(NodeKind::Run, *storeBlock, span);
}

Nodes Memory::takePrelude() { return std::exchange(prelude, {}); }

NameId Memory::define(std::string spelling, Node value) {
  const NameId name = program->addName({std::move(spelling), {}, nullptr});
  prelude.push_back(value);
  append(prelude, binding(name));
  return name;
}

NameId Memory::list() {
  if (!listed)
    listed = define("memory", expander->use(allCells));
  return *listed;
}

BlockId Memory::buildAccess(Access access) {
  const bool stores = access == Access::Store;
  Nodes inList = {node::fetch(list()), expander->use(stores ? "swap rot set" : "swap at")};
  if (stores)
    append(inList, binding(list()));
  const NameId elsewhere =
      define(stores ? "store" : "fetch", node::block(*program, search(access, 0, firstListed())));

  Nodes nodes;
  // An underflow counts both operands.
  if (stores)
    nodes.push_back(expander->use("swap swap"));
  nodes.push_back(expander->use(checkAddress));
  append(nodes, ifBelow(firstListed(), {node::word(elsewhere)}, std::move(inList)));
  return node::run(*program, std::move(nodes)).index;
}

/// Finds the address on top of the stack by halving the range that it is in.
Nodes Memory::search(Access access, int64_t first, int64_t end) {
  if (end - first == 1) {
    Nodes nodes = {expander->use("drop")};
    append(nodes, accessCell(access, first));
    return nodes;
  }
  const int64_t middle = (first + end) / 2;
  Nodes below = search(access, first, middle);
  return ifBelow(middle, std::move(below), search(access, middle, end));
}

Nodes Memory::accessCell(Access access, int64_t address) {
  if (const auto name = nameOf(address))
    return access == Access::Store ? binding(*name) : Nodes{node::fetch(*name)};
  if (access == Access::Fetch)
    return {expander->use(address == input ? "read" : "0")};
  return {expander->use(address == numberOutput      ? "write"
                        : address == characterOutput ? "emit"
                                                     : "drop")};
}

Nodes Memory::ifBelow(int64_t limit, Nodes below, Nodes otherwise) {
  return {expander->use("dup"),
          node::integer(limit),
          node::builtin(Lowering::Less),
          node::block(*program, std::move(below)),
          node::block(*program, std::move(otherwise)),
          node::builtin(Lowering::If)};
}

} // namespace stacc::frontend::zorth
