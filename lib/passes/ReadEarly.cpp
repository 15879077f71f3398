// A container that is read after its update has to be copied, as in the swap `xs i xs j at set j xs
// i at set`. So reads move ahead of the update, or of the look-up of an item that is to be updated.
// That is safe because no read has an effect, and one whose position is not yet checked gives
// `unbound` where there is no item. The check stays where it was.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Cells.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool isRead(const Instruction &instruction) {
  return instruction.op == Op::Length || instruction.op == Op::ItemAt ||
         instruction.op == Op::Locate || instruction.op == Op::RecordType;
}

class EarlyReader {
public:
  EarlyReader(const Module &module, Function &function)
      : module(module), function(function), cfg(function), demands(findUses(module, function)),
        uses(usesOfReferences(function)) {}

  void run() {
    for (const std::vector<Place> &places : uses)
      if (places.size() <= budget::comparedUses)
        for (const Place place : places)
          moveReadsBefore(cfg.at(place), places);
    for (BasicBlock &block : function.basicBlocks) {
      std::vector<ValueId> body;
      for (const ValueId id : block.body) {
        if (const auto reads = readsBefore.find(id); reads != readsBefore.end())
          body.insert(body.end(), reads->second.begin(), reads->second.end());
        if (!destinations.contains(id))
          body.push_back(id);
      }
      block.body = std::move(body);
    }
  }

private:
  /// The instruction before which a read at `later` must come, if it cannot stay.
  [[nodiscard]] std::optional<ValueId> deadlineFor(ValueId update, Place later) const {
    if (function[update].op != Op::ItemAt)
      return update;
    for (const Place place : findDeadlines(module, cfg, demands, update, uses[update])) {
      if (std::pair(place.block, place.position) >= std::pair(later.block, later.position))
        break;
      const bool isOnTheWay = cfg.precedes(place, later) && !destinations.contains(cfg.at(place)) &&
                              cfg.loopOf(place.block) == cfg.loopOf(cfg.placeOf(update).block);
      return isOnTheWay ? cfg.at(place) : update;
    }
    return std::nullopt;
  }

  void moveReadsBefore(ValueId update, std::span<const Place> places) {
    const Instruction first = function[update];
    const bool leadsToUpdate = first.op == Op::ItemAt && demands[update] == Use::Updates;
    if (destinations.contains(update) || (!leadsToUpdate && !first.updates(0)))
      return;
    const ValueId container = first.operands[0];
    for (const Place later : places) {
      const ValueId id = cfg.at(later);
      const Instruction &read = function[id];
      if (!isRead(read) || destinations.contains(id) || readsBefore.contains(id) ||
          !cfg.precedes(cfg.placeOf(update), later) ||
          function.original(read.operands[0]) != function.original(container) ||
          !canRead(read, function[container].type))
        continue;
      const std::optional<ValueId> deadline = deadlineFor(update, later);
      std::vector<ValueId> moved;
      if (!deadline ||
          (read.operands.size() > 1 && !bringForward(read.operands[1], *deadline, moved)) ||
          !module.fires(Optimization::EarlyReads))
        continue;
      moved.push_back(earlyForm(id, update));
      for (const ValueId value : moved) {
        destinations[value] = *deadline;
        readsBefore[*deadline].push_back(value);
      }
    }
  }

  /// Whether the read makes sense for all that the container is known to be by then.
  [[nodiscard]] bool canRead(const Instruction &read, Type container) const {
    const Type later = function[read.operands[0]].type;
    if (read.op == Op::RecordType)
      return true;
    if (read.op == Op::Locate)
      return later == container &&
             function[read.operands[1]].type->is(kind::integer | kind::string | kind::ident);
    if (read.op == Op::ItemAt && later->mayBe(kind::record) &&
        function[read.operands[1]].op != Op::Locate)
      return later == container && shapeOf(module, container) &&
             function.knownInteger(read.operands[1]);
    return later->tag() ? later->tag() == container->tag() : later == container;
  }

  /// Whether it is arithmetic that needs no check to have passed.
  [[nodiscard]] bool cannotGoWrong(const Instruction &step) const {
    if (step.op == Op::Divide || step.op == Op::Remainder)
      return function.knownInteger(step.operands[1]) > 0;
    if (step.op >= Op::ShiftLeft && step.op <= Op::ShiftRightUnsigned)
      return static_cast<uint64_t>(function.knownInteger(step.operands[1]).value_or(-1)) < 64;
    return step.op >= Op::Add && step.op <= Op::Select && step.op != Op::Successor;
  }

  /// Whether the value is there before the update, or can be by moving the arithmetic in `moved`.
  bool bringForward(ValueId value, ValueId update, std::vector<ValueId> &moved,
                    unsigned depth = 0) const {
    const Instruction &maker = function[value];
    if (const auto found = destinations.find(value); found != destinations.end())
      return found->second == update ||
             cfg.precedes(cfg.placeOf(found->second), cfg.placeOf(update));
    if (maker.isConstant() || std::ranges::count(moved, value) > 0 ||
        cfg.precedes(cfg.placeOf(value), cfg.placeOf(update)))
      return true;
    if (!cannotGoWrong(maker) || depth > budget::keyDepth)
      return false;
    const bool hasOperands = std::ranges::all_of(maker.operands, [&](ValueId operand) {
      return bringForward(operand, update, moved, depth + 1);
    });
    moved.push_back(value);
    return hasOperands;
  }

  /// The read itself, or one that tolerates a bad position, of which it becomes a narrowing.
  ValueId earlyForm(ValueId id, ValueId update) {
    const Instruction &first = function[update];
    function[id].operands[0] = first.operands[0];
    Instruction read = function[id];
    if (read.op != Op::ItemAt || read.type->mayBe(kind::unbound))
      return id;
    const auto shape = shapeOf(module, function[read.operands[0]].type);
    const bool wasChecked = (first.op == Op::SetItem ||
                             (first.op == Op::ItemAt && !first.type->mayBe(kind::unbound))) &&
                            first.operands[1] == read.operands[1];
    if (wasChecked ||
        (shape &&
         static_cast<uint64_t>(function.knownInteger(read.operands[1]).value_or(-1)) < shape->size))
      return id;
    read.type = module.types->lattice().join(read.type, module.types->unbound);
    read.imm = 0;
    const ValueId tolerant = function.add(std::move(read));
    function[id] = {Op::Narrow, function[id].type, {tolerant}, 0, nullptr, function[id].site};
    return tolerant;
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<Use> demands;
  const std::vector<std::vector<Place>> uses;
  /// For each instruction that moves, the update before which it goes.
  std::map<ValueId, ValueId> destinations;
  std::map<ValueId, std::vector<ValueId>> readsBefore;
};

} // namespace

void readBeforeUpdates(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, isRead))
      EarlyReader(module, function).run();
}

} // namespace stacc::ir
