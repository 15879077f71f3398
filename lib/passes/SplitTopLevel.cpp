// LLVM's time grows faster than a function's size, and is wasted on code that runs once. So the top
// level is cut at its boundaries into parts, each of which ends by calling the next with the values
// that are still needed.
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

constexpr size_t longestColdPart = 1000;
constexpr size_t mostCarriedValues = 160;
/// A stretch that runs a block this often gets a part of its own.
constexpr double hotFrequency = 1000;

class Splitter {
public:
  explicit Splitter(Module &module)
      : module(module), whole(std::move(module.functions[Module::mainFunction])),
        lastUse(whole.values.size(), 0) {}

  void run() {
    for (BlockId id = 0; id < whole.blocks.size(); ++id)
      for (const ValueId user : whole.blocks[id].body)
        for (const ValueId operand : whole[user].operands)
          lastUse[operand] = id;

    std::vector<BlockId> edges = whole.boundaries;
    edges.push_back(static_cast<BlockId>(whole.blocks.size()));
    BlockId start = 0;
    Stretch part;
    for (size_t i = 0; i + 1 < edges.size(); ++i) {
      const Stretch next = measure(edges[i], edges[i + 1]);
      std::erase_if(live, [&](ValueId value) { return lastUse[value] < edges[i]; });
      const bool wantsCut = part.isHot || next.isHot || part.size + next.size > longestColdPart;
      if (i > 0 && wantsCut && live.size() <= mostCarriedValues) {
        addPart(start, edges[i]);
        start = edges[i];
        part = {};
      }
      part = {part.size + next.size, part.isHot || next.isHot};
      noteDefinitions(edges[i], edges[i + 1]);
    }
    if (start == 0)
      module.functions[Module::mainFunction] = std::move(whole);
    else
      addPart(start, edges.back());
  }

private:
  struct Stretch {
    size_t size = 0;
    bool isHot = false;
  };

  [[nodiscard]] std::span<const Block> blocksOf(BlockId start, BlockId end) const {
    return std::span(whole.blocks).subspan(start, end - start);
  }

  [[nodiscard]] Stretch measure(BlockId start, BlockId end) const {
    Stretch stretch;
    for (const Block &block : blocksOf(start, end))
      stretch = {stretch.size + block.body.size(),
                 stretch.isHot || block.frequency >= hotFrequency};
    return stretch;
  }

  void noteDefinitions(BlockId start, BlockId end) {
    for (const Block &block : blocksOf(start, end))
      for (const auto *values : {&block.parameters, &block.body})
        for (const ValueId value : *values)
          if (lastUse[value] >= end)
            live.push_back(value);
  }

  /// Takes `carried` as parameters, and passes `live` on.
  void addPart(BlockId start, BlockId end) {
    Function part;
    part.name = whole.name;
    part.span = whole.span;
    part.isTopLevel = true;
    std::unordered_map<ValueId, ValueId> copies;
    const auto copy = [&](ValueId value) {
      const auto [place, isNew] = copies.try_emplace(value);
      if (isNew)
        place->second = part.add(whole[value]);
      return place->second;
    };
    std::vector<ValueId> parameters;
    for (const ValueId value : std::exchange(carried, live))
      parameters.push_back(copies[value] = part.add({Op::Parameter, whole[value].type}));

    const auto nextPart = static_cast<int64_t>(module.functions.size() + (start == 0 ? 0 : 1));
    for (Block block : blocksOf(start, end)) {
      const bool leaves = std::ranges::count(block.successors, end) > 0;
      std::ranges::transform(block.parameters, block.parameters.begin(), copy);
      for (ValueId &value : block.body) {
        const bool isExit = leaves && &value == &block.body.back();
        std::vector<ValueId> operands = isExit ? live : whole[value].operands;
        std::ranges::transform(operands, operands.begin(), copy);
        value = copy(value);
        part[value].operands = std::move(operands);
      }
      for (BlockId &successor : block.successors)
        successor -= start;
      if (leaves) {
        Instruction &call = part[block.body.back()];
        call.op = Op::Call;
        call.imm = nextPart;
        block.body.push_back(part.add({Op::Return}));
        block.successors.clear();
      }
      part.blocks.push_back(std::move(block));
    }
    part.blocks[0].parameters = std::move(parameters);
    (start == 0 ? module.functions[Module::mainFunction] : module.functions.emplace_back()) =
        std::move(part);
  }

  Module &module;
  Function whole;
  std::vector<BlockId> lastUse;
  std::vector<ValueId> live;
  std::vector<ValueId> carried;
};

} // namespace

void splitTopLevel(Module &module) { Splitter(module).run(); }

} // namespace stacc::ir
