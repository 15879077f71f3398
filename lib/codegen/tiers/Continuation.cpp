#include "lib/codegen/tiers/Continuation.h"

#include <algorithm>

namespace stacc::codegen {

using namespace ir;

/// Blocks are in topological order but for jumps back to a header, so one sweep finds them all.
Continuations::Region Continuations::regionFrom(BasicBlockId header) const {
  Region region;
  std::vector<bool> isReached(function.basicBlocks.size());
  isReached[header] = true;
  for (BasicBlockId block = header; block < isReached.size(); ++block) {
    if (!isReached[block])
      continue;
    region.blocks.push_back(block);
    for (const BasicBlockId successor : function.basicBlocks[block].successors) {
      if (successor < header)
        region.outerHeaders.insert(successor);
      else
        isReached[successor] = true;
    }
  }
  return region;
}

std::span<const ValueId> Continuations::earlierValuesOf(BasicBlockId header) {
  const std::span<const ValueId> all = handedTo(header);
  return all.first(all.size() - function.basicBlocks[header].parameters.size());
}

const std::vector<ValueId> &Continuations::handedTo(BasicBlockId header) {
  if (const auto known = handed.find(header); known != handed.end())
    return known->second;
  const Region region = regionFrom(header);
  std::vector<ValueId> values;
  for (const BasicBlockId block : region.blocks)
    for (const ValueId user : function.basicBlocks[block].body)
      for (const ValueId operand : function[user].operands)
        if (!function[operand].isConstant() && cfg.placeOf(operand).block < header)
          values.push_back(operand);
  for (const BasicBlockId outer : region.outerHeaders)
    std::ranges::copy(earlierValuesOf(outer), std::back_inserter(values));
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
  std::ranges::copy(function.basicBlocks[header].parameters, std::back_inserter(values));
  return handed[header] = std::move(values);
}

Function Continuations::from(BasicBlockId header) {
  Function rest = function;
  // A block that takes copies of a header's parameters, and ends with them as its last operands.
  const auto relay = [&](BasicBlockId to, Instruction end) {
    BasicBlock block;
    for (const ValueId parameter : function.basicBlocks[to].parameters)
      block.parameters.push_back(rest.add({Op::Parameter, function[parameter].type}));
    std::ranges::copy(block.parameters, std::back_inserter(end.operands));
    end.site = function[function.basicBlocks[to].body.front()].site;
    block.body = {rest.add(std::move(end))};
    return block;
  };

  BasicBlock entry = relay(header, {Op::Jump});
  entry.successors = {header};
  const std::span<const ValueId> earlier = earlierValuesOf(header);
  entry.parameters.insert(entry.parameters.begin(), earlier.begin(), earlier.end());
  for (const ValueId value : earlier)
    rest[value] = {Op::Parameter, function[value].type};
  rest.basicBlocks = {std::move(entry)};

  std::vector<BasicBlockId> newIds(function.basicBlocks.size(), none);
  const auto place = [&](BasicBlockId old, BasicBlock block) {
    newIds[old] = static_cast<BasicBlockId>(rest.basicBlocks.size());
    rest.basicBlocks.push_back(std::move(block));
  };
  const Region region = regionFrom(header);
  for (const BasicBlockId block : region.blocks)
    place(block, function.basicBlocks[block]);
  for (const BasicBlockId outer : region.outerHeaders) {
    const std::span<const ValueId> needed = earlierValuesOf(outer);
    place(outer, relay(outer, {Op::Continue, nullptr, {needed.begin(), needed.end()}, outer}));
  }
  for (BasicBlock &block : rest.basicBlocks)
    for (BasicBlockId &successor : block.successors)
      successor = newIds[successor];
  return rest;
}

} // namespace stacc::codegen
