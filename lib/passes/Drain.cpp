// A loop that reads every item of a list that nothing needs afterwards may have the list to itself.
// It moves each item out as it reaches it, so that the item can be updated in place. And a `map` or
// a `filter` writes over the items that it has already read.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Buffers.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

class Drainer {
public:
  Drainer(const Module &module, Function &function)
      : module(module), function(function), cfg(function), demands(findUses(module, function)),
        isLasting(findLasting(function)), uses(usesOfReferences(function)) {}

  /// Rewrites one loop whose read is not in `done`, and adds those that it has considered.
  bool rewriteOne(std::set<ValueId> &done) {
    for (ValueId id = {}; id < uses.size(); ++id)
      if (function[id].readsEveryItem() && cfg.placeOf(id).block != none &&
          done.insert(id).second && drain(id))
        return true;
    return false;
  }

private:
  /// The one jump into the loop, if `index` goes up with each of its rounds.
  [[nodiscard]] std::optional<Place> entryOfLoopCountedBy(ValueId index,
                                                          BasicBlockId header) const {
    if (function[index].op != Op::Parameter || cfg.placeOf(index).block != header)
      return std::nullopt;
    const size_t slot = cfg.slotOf(index);
    for (const BasicBlockId latch : cfg.predecessors(header).subspan(1)) {
      const Instruction &next = function[function.terminator(latch).operands[slot]];
      if (latch < header || next.op != Op::Successor || next.operands[0] != index)
        return std::nullopt;
    }
    return cfg.placeOf(function.basicBlocks[cfg.predecessors(header)[0]].body.back());
  }

  [[nodiscard]] bool isLastRead(ValueId read, BasicBlockId header, Place entry) const {
    const ValueId source = function.original(function[read].operands[0]);
    if (isLasting[source] || hasTrait(function[source].op, Projection) ||
        !cfg.precedes(cfg.placeOf(function[read].operands[0]), entry) ||
        !cfg.isInLoop(cfg.placeOf(source).block, cfg.loopOf(entry.block)))
      return false;
    LiveRange range(cfg, source);
    for (const Place use : uses[source])
      if (cfg.at(use) != read)
        range.addUse(use);
    return !range.isLiveIn(header);
  }

  /// Whether the loop can be left, other than at its end or by the end of the program.
  [[nodiscard]] bool mayBeCutShort(BasicBlockId header) const {
    for (BasicBlockId block = header; ++block < function.basicBlocks.size();)
      if (cfg.isInLoop(block, header))
        for (const BasicBlockId next : function.basicBlocks[block].successors)
          if (!cfg.isInLoop(next, header) && function.terminator(next).op != Op::Unreachable)
            return true;
    return false;
  }

  /// The list that this loop alone fills, with at most one item for each that it has read.
  [[nodiscard]] std::optional<ValueId> findOverlay(ValueId read, BasicBlockId header,
                                                   Place entry) const {
    for (const ValueId id : function.terminator(entry.block).operands) {
      const Instruction &list = function[id];
      if (list.op != Op::NewList || cfg.placeOf(id).block != entry.block ||
          list.type->tag() != function[function[read].operands[0]].type->tag() ||
          list.itemTag() == rt::Tag::Unbound || !function[read].type->tag())
        continue;
      const std::optional<Buffer> buffer = findBuffer(cfg, uses, id);
      // Items that the loop has not reached are no longer the list's, and nobody would release
      // them.
      if (buffer && buffer->pushes.size() == 1 &&
          function[function[buffer->pushes[0]].operands[1]].type->tag() == list.itemTag() &&
          (list.type->is(kind::list) || list.itemTag() == rt::Tag::Integer) &&
          cfg.loopOf(cfg.placeOf(buffer->pushes[0]).block) == header &&
          cfg.precedes(cfg.placeOf(read), cfg.placeOf(buffer->pushes[0])) &&
          (!function[read].isCounted() || (startsAtZero(read, entry) && !mayBeCutShort(header))))
        return id;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool startsAtZero(ValueId read, Place entry) const {
    const size_t slot = cfg.slotOf(function[read].operands[1]);
    return function.knownInteger(function.terminator(entry.block).operands[slot]) == 0;
  }

  /// What other code hands over is often still held there. A join is judged by its first value.
  [[nodiscard]] bool isLikelyUnique(ValueId list) const {
    list = function.original(list);
    while (function[list].op == Op::Parameter && cfg.placeOf(list).block != 0) {
      const BasicBlockId from = cfg.predecessors(cfg.placeOf(list).block)[0];
      list = function.original(function.terminator(from).operands[cfg.slotOf(list)]);
    }
    const Instruction &maker = function[list];
    if (maker.op == Op::Result)
      return !function[maker.operands[0]].callsFunction();
    return maker.op != Op::Parameter && maker.op != Op::Pop && !hasTrait(maker.op, Projection);
  }

  bool drain(ValueId read) {
    const Instruction item = function[read];
    const Type type = function[item.operands[0]].type;
    const BasicBlockId header = cfg.loopOf(cfg.placeOf(read).block);
    const bool isDrained = function[item.operands[0]].op == Op::Unshare;
    if ((!type->is(kind::list) && !type->is(kind::bytes)) || header == none || isDrained)
      return false;
    const std::optional<Place> entry = entryOfLoopCountedBy(item.operands[1], header);
    if (!entry || !isLastRead(read, header, *entry))
      return false;
    std::optional<ValueId> overlay = findOverlay(read, header, *entry);
    // To copy a shared list of objects would cost more than a new list does.
    const bool moves =
        item.isCounted() &&
        (demands[read] == Use::Updates || (overlay && isLikelyUnique(item.operands[0]))) &&
        module.fires(Optimization::Draining);
    if (overlay && ((item.isCounted() && !moves) || !module.fires(Optimization::InPlaceMaps)))
      overlay.reset();
    if (!moves && !overlay)
      return false;

    // A tuple is freed by code that trusts its type, which an overlay makes untrue.
    const Type held =
        overlay && type->isTuple() ? module.types->lattice().listOf(type->item) : type;
    const ValueId list =
        function.add({Op::Unshare, held, {item.operands[0]}, 0, nullptr, item.site});
    std::vector<ValueId> &body = function.basicBlocks[entry->block].body;
    body.insert(body.end() - 1, list);
    if (overlay) {
      std::erase(body, *overlay);
      body.insert(body.end() - 1, *overlay);
      function[*overlay].operands.push_back(list);
    }
    function[read].op = moves ? Op::Vacate : Op::ItemAt;
    function[read].operands[0] = list;
    return true;
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<Use> demands;
  const std::vector<bool> isLasting;
  const std::vector<std::vector<Place>> uses;
};

} // namespace

void drainLists(Module &module) {
  for (Function &function : module.functions) {
    if (std::ranges::none_of(function.values, &Instruction::readsEveryItem))
      continue;
    std::set<ValueId> done;
    for (unsigned i = 0; i < budget::vacatedItems && Drainer(module, function).rewriteOne(done);
         ++i) {
    }
  }
}

} // namespace stacc::ir
