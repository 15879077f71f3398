// Reference counts, after Perceus (Reinking, Xie, de Moura and Leijen, 2021). An owned value moves
// into its last use, or is released right after it. A narrowing is the same reference as its
// source. An item is not counted at all where its container is needed for at least as long.
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Cleanups.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

class CountInserter {
public:
  CountInserter(const Module &module, Function &function)
      : module(module), function(function), cfg(function), isLasting(findLasting(function)),
        owners(function.values.size(), none) {}

  void run() {
    const std::vector<std::vector<Place>> uses = usesOfReferences(function);
    for (const BasicBlock &block : function.basicBlocks)
      for (const auto *values : {&block.parameters, &block.body})
        for (const ValueId value : *values)
          findOwner(value, uses[value]);

    std::vector<std::vector<ValueId>> dropped(function.basicBlocks.size());
    for (const auto &[value, range] : ranges)
      for (const BasicBlockId block : range.blocksThatDropIt())
        dropped[block].push_back(value);
    Cleanups cleanups(module, function);
    for (BasicBlockId block = {}; block < dropped.size(); ++block)
      rewrite(block, cleanups.take(block, dropped[block]) ? std::span<ValueId>() : dropped[block]);
    cleanups.finish();
  }

private:
  [[nodiscard]] bool isOwned(ValueId value) const {
    return owners[value] == function.original(value);
  }
  [[nodiscard]] bool diesAt(ValueId owner, Place place) const {
    return !ranges.at(owner).isLiveAfter(place);
  }

  /// Whether `owner` is there during that use anyway, or could be at no cost.
  [[nodiscard]] bool covers(ValueId owner, Place use) const {
    const BasicBlock &block = function.basicBlocks[use.block];
    if (block.isFailure && ranges.at(owner).isLiveOut(cfg.predecessors(use.block)[0]))
      return true;
    return !diesAt(owner, use);
  }

  void findOwner(ValueId value, std::span<const Place> uses) {
    const Instruction &instruction = function[value];
    if (isLasting[value])
      return;
    ValueId &owner = owners[value] = value;
    if (hasTrait(instruction.op, Projection)) {
      const ValueId outer = owners[instruction.operands[0]];
      if (std::ranges::all_of(uses, [&](Place use) { return covers(outer, use); }) &&
          (instruction.op == Op::Narrow || module.fires(Optimization::BorrowItems)))
        owner = outer;
    }
    LiveRange &range = ranges.try_emplace(owner, cfg, owner).first->second;
    for (const Place use : uses)
      range.addUse(use);
  }

  void emit(Op op, ValueId value) {
    if (op == Op::Retain || !isDoomed)
      body.push_back(function.add({op, nullptr, {value}, 0, nullptr, site}));
  }

  void rewrite(BasicBlockId id, std::span<const ValueId> dropped) {
    BasicBlock &block = function.basicBlocks[id];
    isDoomed = function.isDoomed(block);
    site = function[block.body[0]].site;
    for (const ValueId value : dropped)
      emit(Op::Release, value);
    for (const ValueId parameter : block.parameters)
      if (isOwned(parameter) && diesAt(parameter, {id, -1}))
        emit(Op::Release, parameter);
    for (int32_t position = 0; const ValueId value : block.body)
      rewrite(value, {id, position++});
    block.body = std::exchange(body, {});
  }

  [[nodiscard]] bool consumes(const Instruction &user, size_t operand, BasicBlockId block) const {
    if (user.op == Op::Jump)
      return !isLasting[function.basicBlocks[function.basicBlocks[block].successors[0]]
                            .parameters[operand]];
    return module.consumes(user, operand);
  }

  void rewrite(ValueId id, Place place) {
    const Instruction user = function[id];
    site = user.site;
    // Each owner that dies here, in the narrowest form that is at hand.
    std::map<ValueId, ValueId> dying;
    std::set<ValueId> lent;
    for (size_t i = 0; const ValueId operand : user.operands) {
      const bool isConsumed = consumes(user, i++, place.block);
      const ValueId owner = owners[operand];
      if (owner == none || !diesAt(owner, place))
        continue;
      dying[owner] = isOwned(operand) ? operand : owner;
      if (!isConsumed || !isOwned(operand))
        lent.insert(owner);
    }
    for (size_t i = 0; const ValueId operand : user.operands) {
      if (!consumes(user, i++, place.block) || !function[operand].isCounted())
        continue;
      const bool moves = !lent.contains(owners[operand]) && dying.erase(owners[operand]) > 0;
      if (!moves)
        emit(Op::Retain, operand);
    }
    body.push_back(id);
    // What narrows to an uncounted value held nothing.
    if (user.op == Op::Narrow && !user.isCounted() && isOwned(user.operands[0]))
      return;
    const bool ownsResult = owners[id] == id;
    if (ownsResult && hasTrait(user.op, Projection))
      emit(Op::Retain, id);
    for (const auto &[owner, form] : dying)
      emit(Op::Release, form);
    if (ownsResult && diesAt(id, place))
      emit(Op::Release, id);
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<bool> isLasting;
  /// The owned value that keeps each one alive.
  std::vector<ValueId> owners;
  std::map<ValueId, LiveRange> ranges;

  std::vector<ValueId> body;
  SiteId site = noSite;
  bool isDoomed = false;
};

} // namespace

void insertCounts(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, &Instruction::isCounted))
      CountInserter(module, function).run();
}

} // namespace stacc::ir
