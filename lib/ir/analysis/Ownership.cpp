#include "lib/ir/analysis/Ownership.h"

#include "lib/ir/analysis/References.h"

#include <fmt/core.h>

#include <algorithm>

namespace stacc::ir {
namespace {

/// Follows the references that the function holds, block by block, in order.
class OwnershipChecker {
public:
  OwnershipChecker(const Module &module, const Function &function)
      : module(module), function(function), isLasting(findLasting(function)),
        atEntry(function.basicBlocks.size()) {}

  std::string run() && {
    atEntry[0].emplace();
    for (; block < atEntry.size() && fault.empty(); ++block) {
      const BasicBlock &here = function.basicBlocks[block];
      held = *atEntry[block];
      for (const ValueId parameter : here.parameters)
        if (!isLasting[parameter])
          change(parameter, 1);
      for (const ValueId id : here.body)
        follow(id, here);
      for (const BasicBlockId next : here.successors)
        enter(next);
      // A program that ends releases nothing.
      if (here.successors.empty() && function[here.body.back()].op != Op::Unreachable)
        for (const auto &[value, count] : held)
          check(count == holdsNothing, value, "is never released");
    }
    return std::move(fault);
  }

private:
  /// How many references to each value. One with none is left out.
  using Held = std::map<ValueId, int>;
  /// In place of a count: on this path the value has proved to be no object, so any count will do.
  static constexpr int holdsNothing = -1;

  void check(bool holds, ValueId value, std::string_view complaint) {
    if (!holds && fault.empty())
      fault = fmt::format("block {}: %{} {}", +block, +value, complaint);
  }

  void change(ValueId value, int step) {
    if (!function[value].isCounted())
      return;
    value = function.original(value);
    int &count = held[value];
    if (count == holdsNothing)
      return;
    check(count + step >= 0, value, "is consumed once too often");
    count += step;
    if (count == 0)
      held.erase(value);
  }

  [[nodiscard]] bool isAlive(ValueId value) const {
    for (; !isLasting[value] && !held.contains(value); value = function[value].operands[0])
      if (!hasTrait(function[value].op, Projection))
        return false;
    return true;
  }

  void follow(ValueId id, const BasicBlock &here) {
    const Instruction &user = function[id];
    if (user.op == Op::Narrow && !user.isCounted() && function[user.operands[0]].isCounted()) {
      held[function.original(id)] = holdsNothing;
      return;
    }
    for (const ValueId operand : user.operands)
      check(isAlive(operand), operand, "is used after its last reference");
    for (size_t i = 0; i < user.operands.size(); ++i) {
      const bool consumes = user.op == Op::Jump
                                ? !isLasting[function.basicBlocks[here.successors[0]].parameters[i]]
                                : user.op == Op::Release || module.consumes(user, i);
      change(user.operands[i], user.op == Op::Retain ? 1 : consumes ? -1 : 0);
    }
    if (!isLasting[id] && !hasTrait(user.op, Projection))
      change(id, 1);
  }

  void enter(BasicBlockId next) {
    if (!atEntry[next]) {
      atEntry[next] = held;
      return;
    }
    Held &earlier = *atEntry[next];
    Held both = held;
    both.insert(earlier.begin(), earlier.end());
    const auto countIn = [](const Held &counts, ValueId value) {
      return counts.contains(value) ? counts.at(value) : 0;
    };
    for (const auto &[value, unused] : both) {
      const int mine = countIn(held, value);
      const int theirs = countIn(earlier, value);
      check(mine == theirs || mine == holdsNothing || theirs == holdsNothing, value,
            "has a reference on one path into a join, and not on another");
      if (theirs == holdsNothing && mine != 0)
        earlier[value] = mine;
      else if (theirs == holdsNothing)
        earlier.erase(value);
    }
  }

  const Module &module;
  const Function &function;
  const std::vector<bool> isLasting;
  std::vector<std::optional<Held>> atEntry;
  BasicBlockId block = {};
  Held held;
  std::string fault;
};

bool leavesGap(const Instruction &instruction) {
  return instruction.op == Op::Vacate || instruction.calls(ast::Primitive::TakeRow);
}

bool skipsGaps(const Instruction &user) {
  return leavesGap(user) || user.fillsGap() || user.op == Op::Length || user.op == Op::Release ||
         user.calls(ast::Primitive::PeekRow) || user.calls(ast::Primitive::PutRow);
}

} // namespace

std::string findOwnershipFault(const Module &module, const Function &function) {
  return OwnershipChecker(module, function).run();
}

std::string findReadOfGap(const Function &function) {
  std::multimap<ValueId, ValueId> gaps;
  function.forEachInstruction([&](const Instruction &instruction, const BasicBlock &) {
    if (leavesGap(instruction))
      gaps.emplace(instruction.operands[0], instruction.operands[1]);
  });
  for (const auto &[container, position] : gaps)
    if (function[container].op != Op::Unshare)
      return fmt::format("%{} gets a gap, but may be shared", +container);
  std::string fault;
  function.forEachInstruction([&](const Instruction &user, const BasicBlock &) {
    for (size_t i = 0; i < user.operands.size(); ++i)
      if (gaps.contains(user.operands[i]) && user.op != Op::NewList && (i > 0 || !skipsGaps(user)))
        fault = fmt::format("{} may read a gap in %{}", spelling(user.op), +user.operands[i]);
    if (!user.fillsGap())
      return;
    const auto [first, last] = gaps.equal_range(user.operands[0]);
    if (std::none_of(first, last, [&](const auto &gap) { return gap.second == user.operands[1]; }))
      fault = fmt::format("{} fills a gap that %{} lacks", spelling(user.op), +user.operands[0]);
  });
  return fault;
}

} // namespace stacc::ir
