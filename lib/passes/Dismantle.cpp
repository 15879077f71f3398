// A cell that dies hands its items to the code that still needs them, and leaves a husk. If it had
// no other holder, no count changes at all. This is Perceus's drop specialisation, and is safe
// wherever the cell is owned and has had its last use.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Cells.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

/// Takes apart one generation of cells. Their items are the next.
class Dismantler {
public:
  Dismantler(const Module &module, Function &function, std::set<ValueId> &done)
      : module(module), function(function), done(done), cfg(function),
        isLasting(findLasting(function)), uses(usesOfReferences(function)) {
    for (const BasicBlock &block : function.basicBlocks)
      for (const ValueId id : block.body)
        if (function[id].op == Op::Make)
          makes[shapeOfMade(function[id])].push_back(id);
  }

  /// Whether it took any apart.
  bool run() {
    for (const BasicBlock &block : function.basicBlocks)
      for (const auto *values : {&block.parameters, &block.body})
        for (const ValueId id : *values)
          consider(id);
    for (const auto &[where, added] : insertions) {
      std::vector<ValueId> &body = function.basicBlocks[where.first].body;
      body.insert(body.begin() + where.second + 1, added.begin(), added.end());
    }
    return !insertions.empty();
  }

private:
  [[nodiscard]] LiveRange rangeOf(ValueId value) const {
    LiveRange range(cfg, value);
    for (const Place use : uses[value])
      range.addUse(use);
    return range;
  }

  [[nodiscard]] ValueId containerOf(ValueId item) const {
    return hasTrait(function[item].op, Projection) ? function.original(function[item].operands[0])
                                                   : none;
  }

  /// Whether it is read from a cell that has just been taken apart, or from a part of one, whose
  /// uses are not known yet.
  [[nodiscard]] bool isOfLaterGeneration(ValueId item) const {
    for (ValueId outer = containerOf(item); outer != none; outer = containerOf(outer))
      if (dismantled.contains(outer) || outer >= uses.size())
        return true;
    return false;
  }

  void consider(ValueId cell) {
    const Instruction &value = function[cell];
    // What is unshared has gaps, which only the runtime knows to skip.
    if (!value.isCounted() || !value.type->mayBe(kind::list | kind::heapRecord) ||
        isLasting[cell] || value.op == Op::Narrow || value.op == Op::Unshare ||
        value.op == Op::Dismantle || (uses[cell].empty() && value.op != Op::Vacate) ||
        uses[cell].size() > budget::comparedUses)
      return;
    if (isOfLaterGeneration(cell) || !done.insert(cell).second)
      return;
    if (uses[cell].empty())
      return dismantleAt(cell, cfg.placeOf(cell));
    const LiveRange range = rangeOf(cell);
    for (const BasicBlockId block : range.blocksThatDropIt())
      dismantleAt(cell, {block, -1});
    std::optional<ValueId> previous;
    for (const Place use : uses[cell])
      if (std::exchange(previous, cfg.at(use)) != cfg.at(use) && !range.isLiveAfter(use) &&
          onlyReads(function[cfg.at(use)], cell))
        dismantleAt(cell, use);
  }

  [[nodiscard]] bool onlyReads(const Instruction &user, ValueId cell) const {
    for (size_t i = 0; i < user.operands.size(); ++i)
      if (function.original(user.operands[i]) == cell && module.consumes(user, i))
        return false;
    return !hasTrait(user.op, Terminator);
  }

  [[nodiscard]] bool isHeldByContainer(ValueId item, Place place) const {
    for (ValueId outer = containerOf(item); outer != none; outer = containerOf(outer))
      if (uses[outer].size() > budget::comparedUses || rangeOf(outer).isLiveAfter(place) ||
          std::ranges::any_of(uses[outer], [&](Place use) {
            const Instruction &user = function[cfg.at(use)];
            return user.op != Op::Slice && !onlyReads(user, outer) && cfg.precedes(use, place);
          }))
        return true;
    return false;
  }

  [[nodiscard]] bool isKnownBy(Place use, Place place) const {
    return cfg.precedes(use, {place.block, place.position + 1});
  }

  void dismantleAt(ValueId cell, Place place) {
    if (function.basicBlocks[place.block].isFailure)
      return;
    // Whatever has been read of it by then says most about its shape.
    ValueId form = cell;
    std::optional<CellShape> shape = shapeOf(module, function[cell].type);
    std::vector<ValueId> reads;
    for (const Place use : uses[cell]) {
      const Instruction &read = function[cfg.at(use)];
      if (read.op != Op::ItemAt || !isKnownBy(use, place))
        continue;
      if (read.isCounted() && function.knownInteger(read.operands[1]))
        reads.push_back(cfg.at(use));
      if (const auto seen = shapeRead(module, function, read); seen > shape) {
        shape = seen;
        form = read.operands[0];
      }
    }
    if (!shape)
      return;
    const auto isLater = [&](Place later) { return cfg.precedes(place, later); };
    const bool hasHeir = std::ranges::any_of(
        makes[*shape], [&](ValueId make) { return isLater(cfg.placeOf(make)); });
    const bool handsOver =
        shapeOf(module, function[form].type) && std::ranges::any_of(reads, [&](ValueId read) {
          return std::ranges::any_of(uses[read], isLater);
        });
    if ((!hasHeir && !handsOver) || isHeldByContainer(cell, place) ||
        !module.fires(Optimization::Dismantling))
      return;
    dismantled.insert(cell);
    emit(form, shape->size, reads, place);
  }

  [[nodiscard]] Type typeOfPart(Type cell, size_t index) const {
    if (cell->is(kind::list))
      return cell->isTuple() ? cell->fields[index] : cell->item;
    Type type = module.types->never;
    for (const ast::RecordId record : module.recordsOf(cell))
      type = module.types->lattice().join(type, module.fieldTypes[record][index]);
    return type;
  }

  void emit(ValueId cell, size_t size, std::span<const ValueId> reads, Place place) {
    const Type type = function[cell].type;
    const SiteId site =
        function[function.basicBlocks[place.block].body[std::max(place.position, 0)]].site;
    const ValueId husk =
        function.add({Op::Dismantle, type, {cell}, static_cast<int64_t>(size), nullptr, site});
    std::vector<ValueId> &added = insertions[{place.block, place.position}];
    added.push_back(husk);
    std::vector<ValueId> narrowings;
    for (int64_t i = 0; i < static_cast<int64_t>(size); ++i) {
      const Type part = typeOfPart(type, i);
      if (!part->isCounted())
        continue;
      added.push_back(function.add({Op::Result, part, {husk}, i, nullptr, site}));
      for (const ValueId read : reads)
        if (function.knownInteger(function[read].operands[1]) == i)
          redirectUses(function, cfg, uses[read], read, added.back(), place, narrowings);
    }
    added.insert(added.end(), narrowings.begin(), narrowings.end());
  }

  const Module &module;
  Function &function;
  std::set<ValueId> &done;
  const Cfg cfg;
  const std::vector<bool> isLasting;
  const std::vector<std::vector<Place>> uses;
  std::map<CellShape, std::vector<ValueId>> makes;
  std::set<ValueId> dismantled;
  /// From the last place to the first, so that one insertion does not move the next.
  std::map<std::pair<BasicBlockId, int32_t>, std::vector<ValueId>, std::greater<>> insertions;
};

} // namespace

void dismantleCells(Module &module) {
  for (Function &function : module.functions) {
    if (std::ranges::count(function.values, Op::ItemAt, &Instruction::op) == 0)
      continue;
    std::set<ValueId> done;
    for (unsigned i = 0; i < budget::cellGenerations && Dismantler(module, function, done).run();
         ++i) {
    }
  }
}

} // namespace stacc::ir
