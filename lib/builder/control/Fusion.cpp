#include "lib/builder/control/Fusion.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/words/Pipeline.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Lowering;

bool isRange(Lowering word) { return word == Lowering::Iota || word == Lowering::Range; }
bool isSource(Lowering word) { return isRange(word) || word == Lowering::Zip; }

} // namespace

size_t Fusion::findNextStage(std::span<const ast::Node> nodes, size_t from) {
  size_t pushed = 0;
  for (size_t i = from + 1; i < std::min(nodes.size(), from + 2 + budget::nodesBetweenStages);
       ++i) {
    const ast::Node &node = nodes[i];
    if (const ast::Builtin *word = b.names.builtinOf(node)) {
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
    case ast::NodeKind::MakeRecord:
    case ast::NodeKind::IsRecord:
    case ast::NodeKind::Unpack:
      return 0;
    case ast::NodeKind::List:
      if (!b.program.blocks[node.index].nodes.empty())
        return 0;
      break;
    case ast::NodeKind::Word:
      if (!b.names.isPlainConstant(node.index))
        return 0;
      break;
    default:
      break;
    }
    ++pushed;
  }
  return 0;
}

size_t Fusion::run(std::span<const ast::Node> nodes, Locals &locals) {
  const auto feeds = [](const ast::Builtin *word) {
    return word && (isSource(word->lowering) || Pipeline::canFeed(word->lowering));
  };
  if (!feeds(nodes[0].builtin) || !b.allows(Optimization::Fusion))
    return 0;
  const bool countsDown = isRange(nodes[0].builtin->lowering) && nodes.size() > 1 &&
                          b.names.builtinOf(nodes[1]) == ast::findCoreWord("reverse");
  std::vector<size_t> stages = {countsDown};
  while (stages.size() < budget::fusedStages &&
         feeds(b.names.builtinOf(nodes[stages.size() == 1 ? 0 : stages.back()]))) {
    const size_t next = findNextStage(nodes, stages.back());
    if (next == 0)
      break;
    stages.push_back(next);
  }
  size_t &allowed = fusibleStages.try_emplace(b.here.path, stages.size()).first->second;
  for (allowed = std::min(allowed, stages.size()); allowed > 1; --allowed) {
    const FunctionBuilder::Checkpoint start = b.checkpoint();
    bool isFused = false;
    b.onPath(allowed, [&] { isFused = attempt(nodes, std::span(stages).first(allowed), locals); });
    if (isFused && b.fires(Optimization::Fusion))
      return stages[allowed - 1] + 1;
    b.restore(start);
  }
  return 0;
}

bool Fusion::attempt(std::span<const ast::Node> nodes, std::span<const size_t> positions,
                     Locals &locals) {
  const auto placeOf = [&](const ast::Node &node) {
    return node.span.isValid() ? image::Site{node.span, {}, b.here.place.caller} : b.here.place;
  };
  const ast::Builtin &first = *nodes[0].builtin;
  const std::vector<ValueId> operands = popOperands(b, first);
  if (!b.isReachable())
    return true;
  // Over a string, whether a stage gives a string hangs on all its items.
  if (!isSource(first.lowering) && !b.typeOf(operands[0])->is(kind::list | kind::bytes))
    return false;
  Pipeline pipeline = isRange(first.lowering)
                          ? Pipeline(b, rangeOf(b, first.lowering, operands), positions[0] > 0)
                      : first.lowering == Lowering::Zip ? Pipeline(b, operands[0], operands[1])
                                                        : Pipeline(b, operands[0]);
  std::vector<Stage> stages;
  if (!isSource(first.lowering))
    stages.push_back({first.lowering, {operands[1]}, b.here.place});

  const Conduct setUp = b.observe([&] {
    for (size_t s = 1; s < positions.size(); ++s) {
      for (const ast::Node &node : nodes.subspan(0, positions[s]).subspan(positions[s - 1] + 1))
        b.runAt(placeOf(node), [&] { b.walker.runNode(node, locals, false); });
      const ast::Builtin &word = *nodes[positions[s]].builtin;
      Stage stage{word.lowering, b.stack.pop(word.operands().size() - 1),
                  placeOf(nodes[positions[s]]), onOverflowOf(word)};
      if (!stage.operands.empty())
        stage.operands.back() = expect(b, stage.operands.back(), 'c');
      stages.push_back(std::move(stage));
    }
  });
  if (setUp.hasEffects)
    return false;
  pipeline.run(std::move(stages));
  return !pipeline.isReordered();
}

} // namespace stacc::ir
