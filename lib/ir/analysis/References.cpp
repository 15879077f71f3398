#include "lib/ir/analysis/References.h"

#include "lib/ir/analysis/Cells.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace stacc::ir {
namespace {

Use useOf(const Module &module, const Instruction &user, size_t operand) {
  if (user.callsFunction())
    return module.functions[user.target()].useOf(operand);
  // Whoever takes it from there may well update it.
  const bool escapes = user.op == Op::Push || user.op == Op::PutName || user.op == Op::BindUnknown;
  if (escapes || user.callsUnknown() || user.updates(operand))
    return Use::Updates;
  return module.consumes(user, operand) ? Use::Keeps : Use::Reads;
}

/// Replacing a cell by a new one like it is an update too: of an item that a loop maps or that is
/// stored over, or of a parameter, where the function gives such cells. So is mapping a list that
/// is then stored over.
void markRebuilt(const Module &module, const Function &function, std::vector<Use> &uses) {
  std::multiset<CellShape> made;
  std::set<std::pair<ValueId, ValueId>> stores;
  std::vector<ValueId> traversed;
  bool maps = false;
  function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &) {
    if (instruction.op == Op::Make)
      made.insert(shapeOfMade(instruction));
    if (instruction.op == Op::SetItem)
      stores.emplace(function.original(instruction.operands[0]), instruction.operands[1]);
    if (instruction.readsEveryItem())
      traversed.push_back(function.original(instruction.operands[0]));
    maps |= instruction.op == Op::ListPush;
  });
  const auto isStoredOver = [&](const Instruction &item) {
    return item.op == Op::ItemAt &&
           stores.contains({function.original(item.operands[0]), item.operands[1]});
  };
  for (const ValueId list : traversed)
    if (maps && isStoredOver(function[list]))
      uses[list] = Use::Updates;
  if (made.empty())
    return;
  std::map<ValueId, CellShape> cells;
  function.forEachInstruction([&](const Instruction &read, const BasicBlock &) {
    if (const auto shape = shapeRead(module, function, read); shape && made.contains(*shape))
      cells.emplace(function.original(read.operands[0]), *shape);
  });
  for (const auto &[id, shape] : cells) {
    const Instruction &cell = function[id];
    const auto isLike = [kinds = shape.isRecord ? kind::heapRecord : kind::list](Type result) {
      return result->mayBe(kinds);
    };
    const bool isReplaced = (maps && cell.readsEveryItem()) || isStoredOver(cell);
    const bool comesBack = cell.op == Op::Parameter && made.contains(shape) &&
                           std::ranges::any_of(function.results, isLike);
    if (comesBack)
      made.erase(made.find(shape));
    if (isReplaced || comesBack)
      uses[id] = Use::Updates;
  }
}

/// An item of a tree that may be a number. Code for it has a case that joins lists, which it is
/// most unlikely to take.
bool mayBeLeaf(const Function &function, const Instruction &item) {
  const Type container = function[item.operands[0]].type;
  return item.type->mayBe(kind::number) && container->item && container->item->isKnot;
}

} // namespace

std::vector<Use> findUses(const Module &module, const Function &function) {
  std::vector<Use> uses(function.values.size(), Use::Reads);
  markRebuilt(module, function, uses);
  for (bool grew = true; std::exchange(grew, false);) {
    for (const BasicBlock &block : std::views::reverse(function.basicBlocks)) {
      if (function.isDoomed(block))
        continue;
      for (const ValueId id : std::views::reverse(block.body)) {
        const Instruction &user = function[id];
        for (size_t i = 0; i < user.operands.size(); ++i) {
          const ValueId operand = user.operands[i];
          if (!function[operand].isCounted())
            continue;
          Use use = Use::Reads;
          if (user.op == Op::Jump)
            use = uses[function.basicBlocks[block.successors[0]].parameters[i]];
          else if (!hasTrait(user.op, Projection))
            use = useOf(module, user, i);
          else if (user.op == Op::Narrow ||
                   (i == 0 && uses[id] == Use::Updates && !mayBeLeaf(function, user)))
            use = uses[id];
          if (use > uses[operand]) {
            uses[operand] = use;
            grew |= function[operand].op == Op::Parameter;
          }
        }
      }
    }
  }
  return uses;
}

std::vector<Place> findDeadlines(const Module &module, const Cfg &cfg, std::span<const Use> demands,
                                 ValueId item, std::span<const Place> uses) {
  const Function &function = cfg.function;
  std::vector<Place> deadlines;
  for (const Place use : uses) {
    const Instruction &user = function[cfg.at(use)];
    bool isDeadline = user.op == Op::ItemAt && demands[cfg.at(use)] != Use::Reads;
    for (size_t i = 0; i < user.operands.size(); ++i)
      isDeadline |= function.original(user.operands[i]) == item && module.consumes(user, i);
    if (isDeadline && !function.basicBlocks[use.block].isFailure)
      deadlines.push_back(use);
  }
  return deadlines;
}

std::vector<bool> findLasting(const Function &function) {
  std::vector<bool> isLasting(function.values.size(), true);
  for (size_t i = 0; const ValueId parameter : function.parameters())
    isLasting[parameter] = function.useOf(i++) == Use::Reads || !function[parameter].isCounted();
  for (bool shrank = true; std::exchange(shrank, false);) {
    for (const BasicBlock &block : function.basicBlocks) {
      for (const ValueId id : block.body) {
        const Instruction &instruction = function[id];
        if (instruction.isCounted() && instruction.op != Op::LoadName)
          isLasting[id] =
              hasTrait(instruction.op, Projection) && isLasting[instruction.operands[0]];
        if (instruction.op != Op::Jump)
          continue;
        for (size_t i = 0;
             const ValueId target : function.basicBlocks[block.successors[0]].parameters) {
          if (!isLasting[instruction.operands[i++]] && isLasting[target]) {
            isLasting[target] = false;
            shrank = true;
          }
        }
      }
    }
  }
  return isLasting;
}

} // namespace stacc::ir
