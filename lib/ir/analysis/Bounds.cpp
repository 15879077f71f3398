// Blocks are swept in order until no parameter's bounds grow. A bound that a loop keeps moving goes
// to its limit, so there are few sweeps.
#include "lib/ir/analysis/Bounds.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace stacc::ir {
namespace {

/// Sweeps in which a loop's bounds grow only as far as they must.
constexpr unsigned exactSweeps = 3;
/// Each sweep may carry a change only one parameter further, so a long chain is given up.
constexpr unsigned mostSweeps = 12;

Bounds hull(Bounds a, Bounds b) {
  return {std::min(a.lowest, b.lowest), std::max(a.highest, b.highest)};
}

/// For an operation whose extremes lie at those of its operands, unless it wraps.
template <typename Operation>
Bounds atCorners(Bounds a, Bounds b, Operation operation) {
  const auto [lowest, highest] =
      std::minmax<__int128>({operation(a.lowest, b.lowest), operation(a.lowest, b.highest),
                             operation(a.highest, b.lowest), operation(a.highest, b.highest)});
  if (lowest < INT64_MIN || highest > INT64_MAX)
    return {};
  return {static_cast<int64_t>(lowest), static_cast<int64_t>(highest)};
}

/// It has the dividend's sign, and is nearer to zero than the divisor.
Bounds boundsOfRemainder(Bounds dividend, Bounds divisor) {
  const int64_t furthest =
      divisor.lowest >= 0 && divisor.highest > 0 ? divisor.highest - 1 : INT64_MAX;
  return {dividend.lowest < 0 ? -furthest : 0, furthest};
}

Bounds boundsOfResult(const Instruction &instruction, std::span<const Bounds> known) {
  const auto operand = [&](size_t i) {
    return i < instruction.operands.size() ? known[instruction.operands[i]] : Bounds();
  };
  const Bounds a = operand(0);
  const Bounds b = operand(1);
  switch (instruction.op) {
  case Op::Add:
    return atCorners(a, b, std::plus<__int128>());
  case Op::Subtract:
    return atCorners(a, b, std::minus<__int128>());
  case Op::Multiply:
    return atCorners(a, b, std::multiplies<__int128>());
  case Op::Divide:
    return b.lowest > 0 ? atCorners(a, b, std::divides<__int128>()) : Bounds();
  case Op::Remainder:
    return boundsOfRemainder(a, b);
  case Op::Successor:
    return {a.lowest, INT64_MAX};
  case Op::BitAnd:
    return a.lowest >= 0 || b.lowest >= 0 ? Bounds{0, b.lowest >= 0 ? b.highest : a.highest}
                                          : Bounds();
  case Op::ShiftRightUnsigned:
    return b.lowest > 0 && b.highest < 64 ? Bounds{0, INT64_MAX >> (b.lowest - 1)} : Bounds();
  case Op::Select:
    return hull(b, operand(2));
  case Op::Length:
    return {0, rt::maxLength};
  default:
    return {};
  }
}

class BoundsFinder {
public:
  explicit BoundsFinder(const Function &function)
      : function(function), bounds(function.values.size()), isReached(bounds.size()) {
    for (ValueId id = {}; id < bounds.size(); ++id)
      if (const std::optional<int64_t> constant = function.knownInteger(id))
        bounds[id] = {*constant, *constant};
    for (const ValueId parameter : function.parameters())
      isReached[parameter] = true;
  }

  /// Gives whether any parameter's bounds grew.
  bool sweep(bool isExact) {
    bool grew = false;
    for (const BasicBlock &block : function.basicBlocks) {
      for (const ValueId id : block.body)
        if (isInteger(id))
          bounds[id] = boundsOfResult(function[id], bounds);
      const Instruction &jump = function[block.body.back()];
      if (jump.op != Op::Jump)
        continue;
      const BasicBlock &next = function.basicBlocks[block.successors[0]];
      for (size_t i = 0; i < next.parameters.size(); ++i)
        grew |= admit(next.parameters[i], bounds[jump.operands[i]], isExact || &next > &block);
    }
    return grew;
  }

  std::vector<Bounds> take() { return std::move(bounds); }

private:
  [[nodiscard]] bool isInteger(ValueId id) const {
    return function[id].type && function[id].type->is(kind::integer);
  }

  bool admit(ValueId parameter, Bounds argument, bool isExact) {
    if (!isInteger(parameter))
      return false;
    Bounds &now = bounds[parameter];
    Bounds wider = isReached[parameter] ? hull(now, argument) : argument;
    if (!isExact && wider.lowest < now.lowest)
      wider.lowest = INT64_MIN;
    if (!isExact && wider.highest > now.highest)
      wider.highest = INT64_MAX;
    isReached[parameter] = true;
    return std::exchange(now, wider) != wider;
  }

  const Function &function;
  std::vector<Bounds> bounds;
  /// Of a parameter: whether a call or a jump has given it a value yet.
  std::vector<bool> isReached;
};

} // namespace

std::vector<Bounds> findBounds(const Function &function) {
  BoundsFinder finder(function);
  for (unsigned sweeps = 0; sweeps < mostSweeps; ++sweeps)
    if (!finder.sweep(sweeps < exactSweeps))
      return finder.take();
  return std::vector<Bounds>(function.values.size());
}

} // namespace stacc::ir
