#include "lib/frontend/stacc/BuiltinWords.h"

#include "lib/ast/Checked.h"

#include <unordered_set>

namespace stacc::frontend::stacc_syntax {
namespace {

using namespace ast;
using Use = FileScope::Use;

bool isSpelled(const Program &program, const Node &node, NodeKind kind, std::string_view spelling) {
  return node.kind == kind && program.names[node.index].spelling == spelling;
}

void noteBindings(const Program &program, const Block &block, FileScope &scope) {
  const Node *previous = nullptr;
  for (const Node &node : block.nodes) {
    const bool isBind = isSpelled(program, node, NodeKind::Word, ":");
    if (isBind && previous && previous->kind == NodeKind::Ident)
      scope.noteUse(previous->index, Use::Bound);
    else if (isBind || isSpelled(program, node, NodeKind::Ident, ":"))
      scope.noteComputedBinding();
    previous = &node;
  }
}

void noteTravellers(const Program &program, std::span<const BlockId> blocks, FileScope &scope) {
  const auto isOwnWord = [&](std::span<const Node> nodes, size_t at) {
    return at < nodes.size() && nodes[at].kind == NodeKind::Word &&
           !scope.findQuoted(program.names[nodes[at].index].spelling) &&
           program.names[nodes[at].index].fallbacks.empty();
  };
  const auto isKeyword = [&](std::span<const Node> nodes, size_t at, std::string_view spelling) {
    return isOwnWord(nodes, at) && isSpelled(program, nodes[at], NodeKind::Word, spelling);
  };

  // An inner block has the lower id, so going backwards meets a list's user before the list.
  std::unordered_set<BlockId> harmlessLists;
  for (size_t i = blocks.size(); i-- > 0;) {
    const std::span<const Node> nodes = program.blocks[blocks[i]].nodes;
    for (size_t at = 0; at < nodes.size(); ++at) {
      if (nodes[at].kind == NodeKind::List &&
          (isKeyword(nodes, at + 1, "match") || isKeyword(nodes, at + 2, "record")))
        harmlessLists.insert(nodes[at].index);
      if (nodes[at].kind != NodeKind::Ident || harmlessLists.contains(blocks[i]))
        continue;
      const Builtin *taker = isOwnWord(nodes, at + 1) ? nodes[at + 1].builtin : nullptr;
      if (!taker || taker->lowering == Lowering::Shuffle || !taker->operands().ends_with('c'))
        scope.noteUse(nodes[at].index, Use::Travels);
    }
  }
}

} // namespace

void noteIdentUses(const Program &program, std::span<const BlockId> blocks, FileScope &scope) {
  scope.link();
  for (const BlockId id : blocks)
    noteBindings(program, program.blocks[id], scope);
  noteTravellers(program, blocks, scope);
  scope.link();
}

void settleBuiltinWords(Program &program, std::span<const BlockId> blocks, FileScope &scope,
                        uint32_t checkedFrom) {
  for (const BlockId id : blocks) {
    std::vector<Node> &nodes = program.blocks[id].nodes;
    for (size_t at = 0; at < nodes.size(); ++at) {
      Node &node = nodes[at];
      if (node.kind != NodeKind::Word && node.kind != NodeKind::Ident)
        continue;
      const Builtin *builtin = program.names[node.index].builtin;
      if (!builtin)
        node.builtin = nullptr;
      const Builtin *checked =
          builtin && node.span.offset >= checkedFrom ? checkedFormOf(*builtin) : nullptr;
      if (checked && node.kind == NodeKind::Word)
        node.builtin = checked;
      else if (checked &&
               (at + 1 == nodes.size() || nodes[at + 1].builtin != &intrinsic(Lowering::Bind)))
        node.index = scope.checkedTwinOf(node.index);
    }
  }
}

} // namespace stacc::frontend::stacc_syntax
