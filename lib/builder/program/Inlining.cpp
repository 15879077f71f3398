#include "lib/builder/program/Inlining.h"
#include "lib/ir/Budgets.h"

namespace stacc::ir {
namespace {

/// Whether the first node may run a name. An ident that a built-in word takes as data, such as a
/// field's name, does not.
bool mentionsName(std::span<const ast::Node> nodes) {
  using ast::NodeKind;
  if (nodes[0].kind != NodeKind::Ident)
    return nodes[0].kind == NodeKind::Word;
  for (size_t above = 0; above + 1 < nodes.size() && above < budget::nodesBetweenStages; ++above) {
    const ast::Node &next = nodes[above + 1];
    if (const ast::Builtin *word = next.builtin) {
      const std::string_view letters = word->operands();
      const bool takesKey = letters.size() > 1 && (letters[0] == 'k' || letters[0] == 'm');
      return !takesKey || above != letters.size() - 2;
    }
    if (next.kind == NodeKind::Word || next.kind == NodeKind::BindLocals)
      break;
  }
  return true;
}

} // namespace

InliningAdvisor::InliningAdvisor(const ast::Program &program, NameTable &names, ast::BlockId main)
    : program(program), names(names) {
  std::set<ast::BlockId> seen;
  std::vector<ast::BlockId> pending = {main};
  while (!pending.empty()) {
    const ast::Block &block = program.blocks[pending.back()];
    pending.pop_back();
    for (const ast::Node &node : block.nodes) {
      if (node.holdsBlock() && seen.insert(node.index).second)
        pending.push_back(node.index);
      if (!mentionsName({&node, block.nodes.data() + block.nodes.size()}))
        continue;
      ++mentions[node.index];
      for (const ast::NameId fallback : program.names[node.index].fallbacks)
        ++mentions[fallback];
    }
  }
}

bool InliningAdvisor::fits(Measure callee, ast::NameId name, size_t limit) {
  // One mention binds it and the other calls it.
  const bool isOnlyCall = mentions[name] == 2;
  return !callee.isRecursive && callee.weight <= (isOnlyCall ? budget::onlyCallWeight : limit);
}

bool InliningAdvisor::favours(ast::BlockId block, ast::NameId name, bool runsOnce) {
  return fits(measure(block, 0), name, runsOnce ? budget::coldWordWeight : budget::hotWordWeight);
}

size_t InliningAdvisor::weight(Type code) {
  size_t total = 1;
  for (const ClosureType &closure : code->blocks) {
    total += weight(closure.block);
    for (const Type capture : closure.captures)
      total += capture->mayBe(kind::code) ? weight(capture) : 0;
  }
  for (const ast::NameId name : code->idents)
    for (const ClosureType &closure : names.peek(name).type->blocks)
      total += weight(closure.block);
  return total;
}

InliningAdvisor::Measure InliningAdvisor::measure(ast::BlockId block, unsigned depth) {
  if (const auto found = measures.find(block); found != measures.end()) {
    found->second.isRecursive |= found->second.isBeingMeasured;
    return found->second;
  }
  if (depth > budget::weighedChain)
    return {budget::onlyCallWeight + 1};
  Measure &result = measures[block];
  result.isBeingMeasured = true;
  result.weight = weigh(block, depth);
  result.isBeingMeasured = false;
  return result;
}

size_t InliningAdvisor::weigh(ast::BlockId block, unsigned depth) {
  size_t total = 0;
  const auto addCallee = [&](ast::NameId name) {
    for (const ClosureType &closure : names.peek(name).type->blocks)
      if (const Measure callee = measure(closure.block, depth + 1);
          fits(callee, name, budget::hotWordWeight))
        total += callee.weight;
  };
  const std::vector<ast::Node> &nodes = program.blocks[block].nodes;
  for (const ast::Node &node : nodes) {
    ++total;
    if (node.holdsBlock())
      total += weigh(node.index, depth);
    if (!mentionsName({&node, nodes.data() + nodes.size()}))
      continue;
    addCallee(node.index);
    for (const ast::NameId fallback : program.names[node.index].fallbacks)
      addCallee(fallback);
  }
  return total;
}

} // namespace stacc::ir
