// A `map` from characters to characters, or from bytes to bytes, runs over the text's alphabet, and
// the runtime then translates the text by table. That is safe where a round does nothing but
// compute from its item, or fail. The alphabet is in order of first appearance, so the error is the
// same.
#include "lib/ir/analysis/Buffers.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/passes/Passes.h"

#include <algorithm>

namespace stacc::ir {
namespace {

using ast::Primitive;

bool makesText(const Instruction &call) {
  return call.calls(Primitive::BufferedText) || call.calls(Primitive::BytesShrink) ||
         call.calls(Primitive::ToBytes);
}

bool onlyComputes(const Instruction &instruction) {
  if (instruction.op == Op::CallRuntime)
    return (instruction.callee->traits & ~unsigned{ast::Fails | ast::Yields}) == ast::Pure;
  return !hasTrait(instruction.op, HasEffect) && instruction.op != Op::TakeName &&
         instruction.op != Op::StackDepth;
}

/// The parts of a loop that collects one item for each of a text's.
struct Map {
  BasicBlockId entry = none;
  ValueId newList = none;
  /// The test of the index against the text's length.
  ValueId test = none;
  ValueId read = none;
  /// The new string or bytes.
  ValueId result = none;
};

class MapFinder {
public:
  explicit MapFinder(const Function &function)
      : function(function), cfg(function), uses(usesOfReferences(function)),
        useCounts(function.values.size()) {
    function.forEachInstruction([&](const Instruction &user, const BasicBlock &) {
      for (const ValueId operand : user.operands)
        ++useCounts[operand];
    });
  }

  [[nodiscard]] std::optional<Map> find(ValueId newList) const {
    const BasicBlockId entry = cfg.placeOf(newList).block;
    if (entry == none || function.terminator(entry).op != Op::Jump)
      return std::nullopt;
    const std::optional<Buffer> buffer = findBuffer(cfg, uses, newList);
    if (!buffer || buffer->pushes.size() != 1 || buffer->users.size() != 1 ||
        !makesText(function[buffer->users[0]]))
      return std::nullopt;
    const BasicBlockId header = function.basicBlocks[entry].successors[0];
    Map map{entry, newList, none, none, resultOf(buffer->users[0])};
    if (map.result == none || !findRounds(header, buffer->pushes[0], map) ||
        !dependsOnlyOnItem(header))
      return std::nullopt;
    const bool isString = function[map.read].op == Op::StringAt;
    const Type item = function[function[buffer->pushes[0]].operands[1]].type;
    const Instruction &finish = function[buffer->users[0]];
    // LLVM vectorises bytes that are computed with no branch.
    const bool isStraight = function.basicBlocks[header].successors[0] == latchOf(header);
    if (isString != finish.calls(Primitive::BufferedText) ||
        !item->is(isString ? kind::character : kind::integer) ||
        (isStraight && finish.calls(Primitive::BytesShrink)))
      return std::nullopt;
    return map;
  }

  [[nodiscard]] BasicBlockId blockOf(ValueId id) const { return cfg.placeOf(id).block; }

private:
  [[nodiscard]] BasicBlockId latchOf(BasicBlockId header) const {
    return cfg.predecessors(header).back();
  }

  [[nodiscard]] ValueId resultOf(ValueId call) const {
    for (ValueId id = call; id < uses.size(); ++id)
      if (function[id].type && blockOf(id) != none &&
          (id == call || (function[id].op == Op::Result && function[id].operands[0] == call)))
        return id;
    return none;
  }

  /// Fills in the test and the read, if the loop carries nothing but the list and an index, which
  /// serves only to read each item of a text in turn.
  bool findRounds(BasicBlockId header, ValueId push, Map &map) const {
    const BasicBlock &head = function.basicBlocks[header];
    if (cfg.predecessors(header).size() != 2 || head.parameters.size() != 2 ||
        function.terminator(header).op != Op::Branch || !cfg.isInLoop(head.successors[0], header))
      return false;
    const ValueId index = head.parameters[1];
    const std::vector<ValueId> &start = function.terminator(map.entry).operands;
    const std::vector<ValueId> &next = function.terminator(latchOf(header)).operands;
    map.test = function.terminator(header).operands[0];
    const Instruction &test = function[map.test];
    if (start[0] != map.newList || function.knownInteger(start[1]) != 0 || next[0] != push ||
        function[push].operands.size() != 2 || function[push].operands[0] != head.parameters[0] ||
        function[next[1]].op != Op::Successor || function[next[1]].operands[0] != index ||
        useCounts[next[1]] != 1 || useCounts[index] != 3 || test.op != Op::Compare ||
        test.comparison() != Comparison::Less || test.operands[0] != index ||
        useCounts[map.test] != 1)
      return false;
    for (const ValueId id : function.basicBlocks[head.successors[0]].body)
      if ((function[id].op == Op::StringAt || function[id].op == Op::ItemAt) &&
          function[id].imm != 0 && function[id].operands[1] == index)
        map.read = id;
    if (map.read == none)
      return false;
    const ValueId text = function[map.read].operands[0];
    return (function[text].type->is(kind::string) || function[text].type->is(kind::bytes)) &&
           (blockOf(text) == none || cfg.precedes(cfg.placeOf(text), cfg.placeOf(map.newList)));
  }

  [[nodiscard]] bool dependsOnlyOnItem(BasicBlockId header) const {
    for (BasicBlockId block = header; block < function.basicBlocks.size(); ++block)
      if (cfg.isInLoop(block, header) &&
          !std::ranges::all_of(function.basicBlocks[block].body,
                               [&](ValueId id) { return onlyComputes(function[id]); }))
        return false;
    return true;
  }

  const Function &function;
  const Cfg cfg;
  const std::vector<std::vector<Place>> uses;
  std::vector<uint32_t> useCounts;
};

void tabulate(const Module &module, Function &function, const Map &map, BasicBlockId resultBlock) {
  const auto insertBefore = [&](ValueId next, BasicBlockId block, Instruction instruction) {
    const ValueId id = function.add(std::move(instruction));
    std::vector<ValueId> &body = function.basicBlocks[block].body;
    body.insert(std::ranges::find(body, next), id);
    return id;
  };
  const ValueId text = function[map.read].operands[0];
  const Type type =
      function[text].type->is(kind::string) ? module.types->string : function[text].type;
  const SiteId site = function[map.newList].site;
  const ValueId alphabet =
      insertBefore(map.newList, map.entry,
                   {Op::CallRuntime, type, {text}, 0, &ast::primitive(Primitive::Alphabet), site});
  const ValueId size = insertBefore(
      map.newList, map.entry, {Op::Length, module.types->integer, {alphabet}, 0, nullptr, site});
  function[map.newList].operands[0] = function[map.test].operands[1] = size;
  function[map.read].operands[0] = alphabet;
  const ValueId images = insertBefore(map.result, resultBlock, function[map.result]);
  function[map.result] = {Op::CallRuntime,
                          function[images].type,
                          {text, alphabet, images},
                          0,
                          &ast::primitive(Primitive::Translate),
                          site};
}

} // namespace

void tabulateMaps(Module &module) {
  for (Function &function : module.functions) {
    if (std::ranges::none_of(function.values, makesText))
      continue;
    const MapFinder finder(function);
    std::vector<Map> maps;
    for (ValueId id = {}; id < function.values.size(); ++id)
      if (const auto map = function[id].op == Op::NewList ? finder.find(id) : std::nullopt;
          map && module.fires(Optimization::TabulateMaps))
        maps.push_back(*map);
    for (const Map &map : maps)
      tabulate(module, function, map, finder.blockOf(map.result));
  }
}

} // namespace stacc::ir
