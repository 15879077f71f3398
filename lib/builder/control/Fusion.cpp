// Finds runs of sequence words, such as `iota [ ... ] map [ ... ] filter sum`, and builds each as
// one loop. The loop is built on trial, and kept only if at most one stage turns out to do anything
// that could show the new order: output, an error, a binding, or reaching down the stack.
#include "lib/builder/words/Pipeline.h"

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Lowering;

constexpr size_t maxStages = 8;
constexpr size_t maxNodesBetween = 8;

bool isRange(Lowering word) { return word == Lowering::Iota || word == Lowering::Range; }
bool isSource(Lowering word) { return isRange(word) || word == Lowering::Zip; }

} // namespace

/// The next word that takes the sequence, if only its other operands are pushed before it; or 0.
size_t FunctionBuilder::findNextStage(std::span<const ast::Node> nodes, size_t from) {
  size_t pushed = 0;
  for (size_t i = from + 1; i < std::min(nodes.size(), from + 2 + maxNodesBetween); ++i) {
    const ast::Node &node = nodes[i];
    if (const ast::Builtin *word = builtinOf(node)) {
      const size_t operands = word->operands().size();
      if (Pipeline::canEnd(word->lowering))
        return operands == pushed + 1 ? i : 0;
      const bool onlyBuilds = word->lowering == Lowering::Curry ||
                              word->lowering == Lowering::Compose ||
                              word->lowering == Lowering::NewDict;
      if (!onlyBuilds || operands > pushed)
        return 0;
      pushed = pushed - operands + 1;
      continue;
    }
    switch (node.kind) {
    case ast::NodeKind::Run:
    case ast::NodeKind::BindLocals:
    case ast::NodeKind::Fetch:
      return 0;
    case ast::NodeKind::List:
      if (!program.blocks[node.index].nodes.empty())
        return 0;
      break;
    case ast::NodeKind::Word:
      if (!isPlainConstant(node.index))
        return 0;
      break;
    default:
      break;
    }
    ++pushed;
  }
  return 0;
}

/// How many nodes it built, from the first on; 0 if that starts no pipeline.
size_t FunctionBuilder::runFused(std::span<const ast::Node> nodes, Locals &locals) {
  const auto feeds = [](const ast::Builtin *word) {
    return word && (isSource(word->lowering) || Pipeline::canFeed(word->lowering));
  };
  if (!feeds(nodes[0].builtin))
    return 0;
  const bool countsDown = isRange(nodes[0].builtin->lowering) && nodes.size() > 1 &&
                          builtinOf(nodes[1]) == ast::findCoreWord("reverse");
  std::vector<size_t> stages = {countsDown};
  while (stages.size() < maxStages &&
         feeds(builtinOf(nodes[stages.size() == 1 ? 0 : stages.back()]))) {
    const size_t next = findNextStage(nodes, stages.back());
    if (next == 0)
      break;
    stages.push_back(next);
  }
  size_t &allowed = fusibleStages.try_emplace(path, stages.size()).first->second;
  for (allowed = std::min(allowed, stages.size()); allowed > 1; --allowed) {
    const Checkpoint start = checkpoint();
    bool isFused = false;
    onPath(allowed,
           [&] { isFused = tryPipeline(nodes, std::span(stages).first(allowed), locals); });
    if (isFused)
      return stages[allowed - 1] + 1;
    restore(start);
  }
  return 0;
}

bool FunctionBuilder::tryPipeline(std::span<const ast::Node> nodes,
                                  std::span<const size_t> positions, Locals &locals) {
  const auto placeOf = [&](const ast::Node &node) {
    return node.span.isValid() ? image::Site{node.span, {}, where.caller} : where;
  };
  const ast::Builtin &first = *nodes[0].builtin;
  const std::vector<ValueId> operands = popOperands(*this, first);
  if (!isReachable())
    return true;
  // Over a string, whether a stage gives a string hangs on all its items.
  if (!isSource(first.lowering) && !typeOf(operands[0])->is(kind::list))
    return false;
  Pipeline pipeline =
      isRange(first.lowering)
          ? Pipeline(*this, rangeOf(*this, first.lowering, operands), positions[0] > 0)
      : first.lowering == Lowering::Zip ? Pipeline(*this, operands[0], operands[1])
                                        : Pipeline(*this, operands[0]);
  std::vector<Stage> stages;
  if (!isSource(first.lowering))
    stages.push_back({first.lowering, {operands[1]}, where});

  const Conduct setUp = observe([&] {
    for (size_t s = 1; s < positions.size(); ++s) {
      for (const ast::Node &node : nodes.subspan(0, positions[s]).subspan(positions[s - 1] + 1))
        runAt(placeOf(node), [&] { runNode(node, locals, false); });
      const ast::Builtin &word = *nodes[positions[s]].builtin;
      Stage stage{word.lowering, pop(word.operands().size() - 1), placeOf(nodes[positions[s]])};
      if (!stage.operands.empty())
        stage.operands.back() = expect(*this, stage.operands.back(), 'c');
      stages.push_back(std::move(stage));
    }
  });
  if (setUp.hasEffects)
    return false;
  pipeline.run(std::move(stages));
  return !pipeline.isReordered();
}

} // namespace stacc::ir
