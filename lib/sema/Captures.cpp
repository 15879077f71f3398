#include "lib/sema/Captures.h"

#include <algorithm>

namespace stacc::sema {
namespace {

using namespace ast;

/// The lists can grow as the number of locals times the depth of the blocks.
constexpr size_t maxTotalCaptures = size_t{1} << 24;

/// What the block uses, directly or through its inner blocks, and does not bind itself.
std::vector<LocalId> freeLocals(const Program &program, const Block &block) {
  std::vector<LocalId> used;
  std::vector<LocalId> bound;
  for (const Node &node : block.nodes) {
    if (node.kind == NodeKind::Local) {
      used.push_back(node.index);
    } else if (node.kind == NodeKind::BindLocals) {
      for (LocalId i = 0; i < node.bits; ++i)
        bound.push_back(node.index + i);
    } else if (node.holdsBlock()) {
      const std::vector<LocalId> &inner = program.blocks[node.index].captures;
      used.insert(used.end(), inner.begin(), inner.end());
    }
  }
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  std::ranges::sort(bound);
  std::vector<LocalId> free;
  std::ranges::set_difference(used, bound, std::back_inserter(free));
  return free;
}

} // namespace

bool computeCaptures(Program &program, BlockId first, Diagnostics &diagnostics) {
  enum class Progress : uint8_t { New, Entered, Done };
  std::vector<Progress> progress(program.blocks.size() - first, Progress::New);
  std::vector<BlockId> pending;
  for (BlockId id = first; id < program.blocks.size(); ++id)
    pending.push_back(id);

  size_t total = 0;
  while (!pending.empty()) {
    Block &block = program.blocks[pending.back()];
    Progress &state = progress[pending.back() - first];
    if (state == Progress::New) {
      state = Progress::Entered;
      for (const Node &node : block.nodes)
        if (node.holdsBlock() && node.index >= first &&
            progress[node.index - first] == Progress::New)
          pending.push_back(node.index);
      continue;
    }
    pending.pop_back();
    if (state == Progress::Done)
      continue;
    state = Progress::Done;
    block.captures = freeLocals(program, block);
    total += block.captures.size();
    if (total > maxTotalCaptures) {
      diagnostics.error(block.span, "blocks that capture this many locals nest too deep");
      return false;
    }
  }
  return true;
}

} // namespace stacc::sema
