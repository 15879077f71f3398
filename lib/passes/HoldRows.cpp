// A loop that keeps updating one row of a table, as in `m i  m i at j x set  set`, takes that row
// out beforehand and carries it in place of the table. Each way out of the loop puts it back. The
// neighbouring rows that it reads are looked up once.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Primitive;

/// A position that is the same in every round.
struct Position {
  /// From before the loop, or `none` for zero.
  ValueId base = none;
  uint64_t offset = 0;
  bool operator==(const Position &) const = default;
};

class RowHolder {
public:
  RowHolder(Module &module, Function &function, const Cfg &cfg,
            const std::vector<std::vector<Place>> &uses, ValueId table)
      : module(module), function(function), cfg(cfg), uses(uses), table(table),
        header(cfg.placeOf(table).block), entry(cfg.predecessors(header)[0]),
        tableType(function[table].type), states({table}) {}

  bool run() {
    // The list grows meanwhile.
    for (size_t next = 0; next < states.size();)
      if (!examineUsesOf(states[next++]))
        return false;
    if (!updatesInEveryRound ||
        !std::ranges::all_of(states, [&](ValueId state) { return isClosed(state); }))
      return false;
    for (const ValueId read : reads)
      if (const auto position = positionOf(read); !position || position->base != row->base)
        return false;
    if (!module.fires(Optimization::HoldRows))
      return false;
    rewrite();
    return true;
  }

private:
  [[nodiscard]] bool isInside(BasicBlockId block) const { return cfg.isInLoop(block, header); }
  [[nodiscard]] bool isState(ValueId id) const { return std::ranges::count(states, id) > 0; }

  [[nodiscard]] std::optional<Position> positionOf(ValueId access) const {
    Position position{function[access].operands[1]};
    for (;;) {
      const Instruction &value = function[position.base];
      if (value.op == Op::Constant)
        return Position{none, position.offset + value.imm};
      const bool isSum = value.op == Op::Add || value.op == Op::Subtract;
      if (!isSum || function[value.operands[1]].op != Op::Constant)
        return isInside(cfg.placeOf(position.base).block) ? std::nullopt : std::optional(position);
      const auto step = static_cast<uint64_t>(function[value.operands[1]].imm);
      position = {value.operands[0], position.offset + (value.op == Op::Add ? step : -step)};
    }
  }

  bool addState(ValueId id) {
    if (!isState(id))
      states.push_back(id);
    return function[id].type == tableType;
  }

  bool examineUsesOf(ValueId state) {
    return std::ranges::all_of(uses[state], [&](Place use) {
      return isInside(use.block) ? examineUse(state, use) : examineLaterUse(state, use);
    });
  }

  bool examineUse(ValueId state, Place use) {
    const ValueId id = cfg.at(use);
    const Instruction &user = function[id];
    if (user.op == Op::Jump) {
      const BasicBlock &next = function.basicBlocks[function.basicBlocks[use.block].successors[0]];
      for (size_t i = 0; i < user.operands.size(); ++i)
        if (user.operands[i] == state && !addState(next.parameters[i]))
          return false;
      return true;
    }
    if (user.type && user.type->mayBe(kind::unbound))
      return false;
    if (user.op == Op::Length || user.op == Op::ItemAt) {
      (user.op == Op::Length ? lengths : reads).push_back(id);
      return true;
    }
    if (user.op == Op::Unshare) {
      replacements[id] = state;
      return addState(id);
    }
    const bool storesBack = user.fillsGap() && function[user.operands[2]].type == tableType->item;
    if (user.op == Op::Vacate ? uses[id].empty() : !storesBack)
      return false;
    const std::optional<Position> position = positionOf(id);
    if (!position || (row && row != position))
      return false;
    row = position;
    site = user.site;
    replacements[id] = storesBack ? user.operands[2] : state;
    updatesInEveryRound |= cfg.dominates(use.block, cfg.predecessors(header).back());
    return !storesBack || addState(id);
  }

  bool examineLaterUse(ValueId state, Place use) {
    BasicBlockId exit = use.block;
    while (!isInside(cfg.dominator(exit)))
      exit = cfg.dominator(exit);
    laterUses[{exit, state}].push_back(cfg.at(use));
    return cfg.predecessors(exit).size() == 1;
  }

  [[nodiscard]] ValueId &argumentFor(ValueId parameter, BasicBlockId from) const {
    return function[function.basicBlocks[from].body.back()].operands[cfg.slotOf(parameter)];
  }

  /// Whether no other table flows into it.
  [[nodiscard]] bool isClosed(ValueId state) const {
    return function[state].op != Op::Parameter ||
           std::ranges::all_of(cfg.predecessors(cfg.placeOf(state).block), [&](BasicBlockId from) {
             return (state == table && from == entry) || isState(argumentFor(state, from));
           });
  }

  ValueId beforeLoop(Instruction instruction) {
    instruction.site = site;
    const ValueId id = function.add(std::move(instruction));
    std::vector<ValueId> &body = function.basicBlocks[entry].body;
    body.insert(body.end() - 1, id);
    return id;
  }

  ValueId compute(Position position) {
    const Type integer = module.types->integer;
    const ValueId offset =
        function.add({Op::Constant, integer, {}, static_cast<int64_t>(position.offset)});
    return position.base == none ? offset : beforeLoop({Op::Add, integer, {position.base, offset}});
  }

  [[nodiscard]] Instruction call(Primitive primitive, Type type,
                                 std::vector<ValueId> operands) const {
    return {Op::CallRuntime, type, std::move(operands), 0, &ast::primitive(primitive), site};
  }

  void rewrite() {
    const Type rowType = tableType->item;
    const ValueId rest = beforeLoop({Op::Unshare, tableType, {argumentFor(table, entry)}});
    const ValueId index = compute(*row);
    const ValueId taken = beforeLoop(call(Primitive::TakeRow, rowType, {rest, index}));
    argumentFor(table, entry) = taken;
    const ValueId length = beforeLoop({Op::Length, module.types->integer, {rest}});
    for (const ValueId id : lengths)
      replacements[id] = length;
    std::map<uint64_t, ValueId> neighbours;
    for (const ValueId read : reads) {
      const Position position = *positionOf(read);
      if (position != row && !neighbours.contains(position.offset))
        neighbours[position.offset] =
            beforeLoop(call(Primitive::PeekRow, rowType, {rest, compute(position)}));
      replacements[read] =
          position == row ? function[read].operands[0] : neighbours[position.offset];
    }
    for (const auto &[where, users] : laterUses) {
      const auto [exit, state] = where;
      const ValueId whole = function.add(call(Primitive::PutRow, tableType, {rest, index, state}));
      function.basicBlocks[exit].body.insert(function.basicBlocks[exit].body.begin(), whole);
      for (const ValueId user : users)
        std::ranges::replace(function[user].operands, state, whole);
    }
    for (const ValueId state : states)
      function[state].type = rowType;
    function.replace(replacements);
  }

  Module &module;
  Function &function;
  const Cfg &cfg;
  const std::vector<std::vector<Place>> &uses;
  const ValueId table;
  const BasicBlockId header;
  const BasicBlockId entry;
  const Type tableType;

  /// What the table is at each point of the loop. These become what the row is.
  std::vector<ValueId> states;
  std::optional<Position> row;
  SiteId site = noSite;
  /// Otherwise a shared table might be copied for nothing.
  bool updatesInEveryRound = false;
  std::vector<ValueId> lengths;
  std::vector<ValueId> reads;
  /// By the block through which control left the loop, and by the state that they use.
  std::map<std::pair<BasicBlockId, ValueId>, std::vector<ValueId>> laterUses;
  std::map<ValueId, ValueId> replacements;
};

bool holdOneRow(Module &module, Function &function) {
  const Cfg cfg(function);
  const std::vector<std::vector<Place>> uses = usesOfReferences(function);
  for (BasicBlockId block = {}; block < function.basicBlocks.size(); ++block) {
    if (cfg.loopOf(block) != block || cfg.predecessors(block)[1] < block)
      continue;
    for (const ValueId id : function.basicBlocks[block].parameters)
      if (const Type type = function[id].type; type->kinds == kind::list && !type->isTuple() &&
                                               type->item->kinds == kind::list &&
                                               RowHolder(module, function, cfg, uses, id).run())
        return true;
  }
  return false;
}

} // namespace

void holdUpdatedRows(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::count(function.values, Op::Vacate, &Instruction::op) > 0)
      for (unsigned i = 0; i < budget::heldRows && holdOneRow(module, function); ++i) {
      }
}

} // namespace stacc::ir
