#include "lib/repl/Steps.h"

#include "lib/ir/Budgets.h"
#include "runtime/values/Value.h"

#include <algorithm>
#include <map>
#include <set>

namespace stacc::repl {
namespace {

using ast::Node;
using ast::NodeKind;

/// Each word that is called apart gets its own copy of what it calls. A line holds fewer calls.
constexpr size_t mostCallsApart = 8;

/// Visits the nodes, and those of the blocks in them that `enters` agrees to.
void forEachNode(const ast::Program &program, std::span<const Node> nodes, auto enters,
                 auto visit) {
  std::vector<std::span<const Node>> pending = {nodes};
  for (size_t next = 0; next < pending.size(); ++next) {
    for (const Node &node : pending[next]) {
      visit(node);
      if (node.holdsBlock() && enters(node.index))
        pending.emplace_back(program.blocks[node.index].nodes);
    }
  }
}

void forEachNode(const ast::Program &program, const Node &root, auto visit) {
  std::set<ast::BlockId> seen;
  forEachNode(
      program, {&root, 1}, [&](ast::BlockId block) { return seen.insert(block).second; }, visit);
}

bool isNumber(const Node &node) {
  return node.kind == NodeKind::Integer || node.kind == NodeKind::Float;
}

class Cutter {
public:
  Cutter(const ast::Program &program, std::span<const rt::Value> names)
      : program(program), names(names) {}

  /// The positions at which steps end, or none if the nodes reach no large word.
  [[nodiscard]] std::set<size_t> endsFor(std::span<const Node> nodes) const {
    bool reachesLargeWord = false;
    std::set<size_t> ends;
    size_t calls = 0;
    for (size_t i = 0; i < nodes.size(); ++i) {
      forEachNode(program, nodes[i], [&](const Node &node) { reachesLargeWord |= isLarge(node); });
      if (nodes[i].kind == NodeKind::Word && isLarge(nodes[i]) && ++calls <= mostCallsApart)
        ends.insert({i, i + 1});
    }
    if (!reachesLargeWord || calls > mostCallsApart)
      return {};
    // The numbers that a line starts with are what changes most from one try to the next.
    ends.insert(std::ranges::find_if_not(nodes, isNumber) - nodes.begin());
    ends.insert(nodes.size());
    ends.erase(0);
    for (const auto &[local, range] : rangesOfLocals(nodes))
      ends.erase(ends.upper_bound(range.first), ends.upper_bound(range.second));
    return ends;
  }

private:
  /// Too large to be built into the top level, so that a call apart runs no slower.
  [[nodiscard]] bool isLarge(const Node &mention) const {
    size_t weight = 0;
    for (std::vector<ast::BlockId> pending = blocksOf(mention); !pending.empty();) {
      const ast::Block &block = program.blocks[pending.back()];
      pending.pop_back();
      for (const Node &node : block.nodes) {
        if (++weight > ir::budget::coldWordWeight)
          return true;
        if (node.holdsBlock())
          pending.push_back(node.index);
        std::ranges::copy(blocksOf(node), std::back_inserter(pending));
      }
    }
    return false;
  }

  /// What a word or an ident may run.
  [[nodiscard]] std::vector<ast::BlockId> blocksOf(const Node &node) const {
    std::vector<ast::BlockId> blocks;
    const auto add = [&](ast::NameId name) {
      if (rt::tagOf(names[name]) == rt::Tag::Block)
        blocks.push_back(rt::asClosure(names[name])->shape);
    };
    if (node.kind == NodeKind::Word || node.kind == NodeKind::Ident) {
      add(node.index);
      std::ranges::for_each(program.names[node.index].fallbacks, add);
    }
    return blocks;
  }

  /// The first and the last position that mention each. A local cannot pass from step to step.
  [[nodiscard]] std::map<ast::LocalId, std::pair<size_t, size_t>>
  rangesOfLocals(std::span<const Node> nodes) const {
    std::map<ast::LocalId, std::pair<size_t, size_t>> ranges;
    for (size_t i = 0; i < nodes.size(); ++i) {
      const auto mention = [&](ast::LocalId local) {
        ranges.try_emplace(local, i, i).first->second.second = i;
      };
      forEachNode(program, nodes[i], [&](const Node &node) {
        if (node.kind == NodeKind::Local)
          mention(node.index);
        for (int64_t k = 0; node.kind == NodeKind::BindLocals && k < node.bits; ++k)
          mention(node.index + k);
        if (node.holdsBlock())
          std::ranges::for_each(program.blocks[node.index].captures, mention);
      });
    }
    return ranges;
  }

  const ast::Program &program;
  std::span<const rt::Value> names;
};

} // namespace

std::vector<Step> cutIntoSteps(ast::Program &program, ast::BlockId main,
                               std::span<const rt::Value> names) {
  const std::set<size_t> ends = Cutter(program, names).endsFor(program.blocks[main].nodes);
  if (ends.size() <= 1)
    return {{main, !ends.empty()}};
  std::vector<Step> steps;
  for (size_t start = 0; const size_t end : ends) {
    const auto nodes = std::span(program.blocks[main].nodes).subspan(start, end - start);
    ast::Block block;
    block.nodes.assign(nodes.begin(), nodes.end());
    block.span = program.blocks[main].span;
    const bool isWorthKeeping = !std::ranges::all_of(nodes, isNumber);
    steps.push_back({program.addBlock(std::move(block)), isWorthKeeping});
    start = end;
  }
  return steps;
}

Wording Wording::of(const ast::Program &program, ast::BlockId step,
                    const ast::Program::Mark &start) {
  Wording wording;
  const auto add = [&](auto... parts) {
    (wording.key.append(reinterpret_cast<const char *>(&parts), sizeof parts), ...);
  };
  // The input's own blocks and locals are numbered in the order in which they are met.
  std::map<ast::BlockId, size_t> blocks;
  std::map<ast::LocalId, size_t> locals;
  const auto addLocal = [&](ast::LocalId local) {
    add(locals.try_emplace(local, locals.size()).first->second);
  };
  const auto enters = [&](ast::BlockId id) {
    add(id < start.blocks);
    if (id < start.blocks) {
      add(id);
      return false;
    }
    const auto [place, isNew] = blocks.try_emplace(id, blocks.size());
    add(place->second, program.blocks[id].nodes.size(), program.blocks[id].captures.size());
    std::ranges::for_each(program.blocks[id].captures, addLocal);
    return isNew;
  };
  add(program.blocks[step].nodes.size());
  forEachNode(program, program.blocks[step].nodes, enters, [&](const Node &node) {
    wording.spans.push_back(node.span);
    add(node.kind, node.bits, reinterpret_cast<uintptr_t>(node.builtin), node.span.isValid());
    if (node.kind == NodeKind::String) {
      add(program.strings[node.index].size());
      wording.key += program.strings[node.index];
    } else if (node.kind == NodeKind::Local) {
      addLocal(node.index);
    } else if (node.kind == NodeKind::BindLocals) {
      for (int64_t k = 0; k < node.bits; ++k)
        addLocal(node.index + k);
    } else if (!node.holdsBlock()) {
      add(node.index);
    }
  });
  return wording;
}

} // namespace stacc::repl
