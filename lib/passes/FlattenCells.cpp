// A record or a short list that passes through a join, or round a loop, and is only read there goes
// as its items, so that it is never made. No program can tell one cell from an equal one, so where
// it is needed whole after the loop, it is made then.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Cells.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

class Flattener {
public:
  Flattener(const Module &module, Function &function)
      : module(module), function(function), cfg(function), uses(usesOfReferences(function)) {}

  void run() {
    for (const BasicBlock &block : std::span(function.basicBlocks).subspan(1)) {
      for (const ValueId id : block.parameters)
        if (!itemTypes(function[id].type).empty())
          flat.insert(id);
      for (const ValueId id : block.body)
        if (function[id].op == Op::SetItem && isAtKnownItem(function[id]) &&
            flat.contains(function[id].operands[0]) && !itemTypes(function[id].type).empty())
          flat.insert(id);
    }
    for (size_t before = 0; std::exchange(before, flat.size()) != flat.size();)
      std::erase_if(flat, [&](ValueId id) { return !canStayFlat(id); });
    if (flat.empty() || !module.fires(Optimization::FlattenCells))
      return;
    for (const ValueId id : flat)
      if (function[id].op == Op::Parameter)
        for (const Type type : itemTypes(function[id].type))
          items[id].push_back(function.add({Op::Parameter, type}));
    for (BasicBlock &block : function.basicBlocks)
      rewrite(block);
    for (BasicBlock &block : function.basicBlocks) {
      std::vector<ValueId> parameters;
      for (const ValueId id : block.parameters)
        append(parameters, flat.contains(id) ? items[id] : std::vector{id});
      block.parameters = std::move(parameters);
    }
  }

private:
  static void append(std::vector<ValueId> &to, const std::vector<ValueId> &more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  [[nodiscard]] std::vector<Type> itemTypes(Type type) const {
    const auto shape = shapeOf(module, type);
    if (!shape || shape->size > budget::tupleLength || (shape->isRecord && !type->record()))
      return {};
    return shape->isRecord ? module.fieldTypes[*type->record()] : type->fields;
  }

  [[nodiscard]] bool isAtKnownItem(const Instruction &access) const {
    return static_cast<uint64_t>(function.knownInteger(access.operands[1]).value_or(-1)) <
           itemTypes(function[access.operands[0]].type).size();
  }

  [[nodiscard]] ValueId targetOf(BasicBlockId from, size_t operand) const {
    return function.basicBlocks[function.basicBlocks[from].successors[0]].parameters[operand];
  }

  [[nodiscard]] bool takesItems(Place use, size_t operand) const {
    const Instruction &user = function[cfg.at(use)];
    if (user.op == Op::Jump)
      return flat.contains(targetOf(use.block, operand));
    return operand == 0 &&
           (flat.contains(cfg.at(use)) || (user.op == Op::ItemAt && isAtKnownItem(user)));
  }

  [[nodiscard]] bool canStayFlat(ValueId id) const {
    const BasicBlockId home = cfg.placeOf(id).block;
    for (const Place use : uses[id]) {
      const bool isAfterLoop =
          !cfg.isInLoop(use.block, cfg.loopOf(home)) && cfg.isInLoop(home, cfg.loopOf(use.block));
      const Instruction &user = function[cfg.at(use)];
      for (size_t i = 0; i < user.operands.size(); ++i)
        if (user.operands[i] == id && !takesItems(use, i) && !isAfterLoop &&
            !function.basicBlocks[use.block].isFailure)
          return false;
    }
    if (function[id].op == Op::SetItem)
      return flat.contains(function[id].operands[0]);
    const size_t slot = cfg.slotOf(id);
    return std::ranges::all_of(cfg.predecessors(home), [&](BasicBlockId from) {
      const ValueId argument = function.terminator(from).operands[slot];
      return cfg.entersLoop(from, home) || flat.contains(argument) ||
             function[argument].op == Op::Make || function[argument].op == Op::Literal;
    });
  }

  ValueId add(Instruction instruction) {
    return body.emplace_back(function.add(std::move(instruction)));
  }

  std::vector<ValueId> itemsOf(ValueId cell, SiteId site) {
    if (flat.contains(cell))
      return items[cell];
    if (function[cell].op == Op::Make)
      return function[cell].operands;
    std::vector<ValueId> read;
    for (const Type type : itemTypes(function[cell].type)) {
      const ValueId position =
          function.add({Op::Constant, module.types->integer, {}, std::ssize(read)});
      read.push_back(add({Op::ItemAt, type, {cell, position}, 0, nullptr, site}));
    }
    return read;
  }

  ValueId whole(ValueId value, SiteId site) {
    return flat.contains(value)
               ? add({Op::Make, function[value].type, items[value], 0, nullptr, site})
               : value;
  }

  void rewrite(BasicBlock &block) {
    for (const ValueId id : block.body) {
      Instruction user = function[id];
      const bool readsFlat =
          user.op == Op::ItemAt && flat.contains(user.operands[0]) && isAtKnownItem(user);
      if (flat.contains(id)) {
        items[id] = items[user.operands[0]];
        items[id][*function.knownInteger(user.operands[1])] = whole(user.operands[2], user.site);
        continue;
      }
      if (readsFlat)
        user = {Op::Narrow,
                user.type,
                {items[user.operands[0]][*function.knownInteger(user.operands[1])]},
                0,
                nullptr,
                user.site};
      std::vector<ValueId> operands;
      for (size_t i = 0; const ValueId operand : user.operands) {
        const bool spreads =
            user.op == Op::Jump &&
            flat.contains(function.basicBlocks[block.successors[0]].parameters[i++]);
        append(operands,
               spreads ? itemsOf(operand, user.site) : std::vector{whole(operand, user.site)});
      }
      user.operands = std::move(operands);
      function[id] = std::move(user);
      body.push_back(id);
    }
    block.body = std::exchange(body, {});
  }

  const Module &module;
  Function &function;
  const Cfg cfg;
  const std::vector<std::vector<Place>> uses;
  /// Block parameters, and stores into them, that will not exist as cells.
  std::set<ValueId> flat;
  std::map<ValueId, std::vector<ValueId>> items;
  std::vector<ValueId> body;
};

} // namespace

void flattenCells(Module &module) {
  for (Function &function : module.functions)
    if (std::ranges::any_of(function.values, [&](const Instruction &value) {
          return value.op == Op::Parameter && shapeOf(module, value.type);
        }))
      Flattener(module, function).run();
}

} // namespace stacc::ir
