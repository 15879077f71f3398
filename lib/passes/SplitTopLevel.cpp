// LLVM's time grows faster than a function's size, and is wasted on code that runs once. So the top
// level is cut at its boundaries into parts, each of which ends by calling the next with the values
// that are still needed.
#include "lib/ir/Budgets.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

/// A stretch that runs a block this often gets a part of its own.
constexpr double hotFrequency = 1000;

class Splitter {
public:
  explicit Splitter(Module &module)
      : module(module), whole(std::move(module.functions[Module::mainFunction])),
        lastUse(whole.values.size()) {}

  void run() {
    for (BasicBlockId id = {}; id < whole.basicBlocks.size(); ++id)
      for (const ValueId user : whole.basicBlocks[id].body)
        for (const ValueId operand : whole[user].operands)
          lastUse[operand] = id;

    std::vector<BasicBlockId> edges = whole.boundaries;
    edges.push_back(static_cast<BasicBlockId>(whole.basicBlocks.size()));
    BasicBlockId start = {};
    Stretch part;
    for (size_t i = 0; i + 1 < edges.size(); ++i) {
      const Stretch next = measure(edges[i], edges[i + 1]);
      std::erase_if(live, [&](ValueId value) { return lastUse[value] < edges[i]; });
      const bool wantsCut =
          part.isHot || next.isHot || part.size + next.size > budget::coldPartSize;
      if (i > 0 && wantsCut && live.size() <= budget::carriedValues &&
          module.fires(Optimization::SplitTopLevel)) {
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

  [[nodiscard]] std::span<const BasicBlock> blocksOf(BasicBlockId start, BasicBlockId end) const {
    return std::span(whole.basicBlocks).subspan(start, end - start);
  }

  [[nodiscard]] Stretch measure(BasicBlockId start, BasicBlockId end) const {
    Stretch stretch;
    for (const BasicBlock &block : blocksOf(start, end))
      stretch = {stretch.size + block.body.size(),
                 stretch.isHot || block.frequency >= hotFrequency};
    return stretch;
  }

  void noteDefinitions(BasicBlockId start, BasicBlockId end) {
    for (const BasicBlock &block : blocksOf(start, end))
      for (const auto *values : {&block.parameters, &block.body})
        for (const ValueId value : *values)
          if (lastUse[value] >= end)
            live.push_back(value);
  }

  /// Takes `carried` as parameters, and passes `live` on.
  void addPart(BasicBlockId start, BasicBlockId end) {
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
    for (BasicBlock block : blocksOf(start, end)) {
      const bool leaves = std::ranges::count(block.successors, end) > 0;
      std::ranges::transform(block.parameters, block.parameters.begin(), copy);
      for (ValueId &value : block.body) {
        const bool isExit = leaves && &value == &block.body.back();
        std::vector<ValueId> operands = isExit ? live : whole[value].operands;
        std::ranges::transform(operands, operands.begin(), copy);
        value = copy(value);
        part[value].operands = std::move(operands);
      }
      for (BasicBlockId &successor : block.successors)
        successor = static_cast<BasicBlockId>(successor - start);
      if (leaves) {
        Instruction &call = part[block.body.back()];
        call.op = Op::Call;
        call.imm = nextPart;
        block.body.push_back(part.add({Op::Return}));
        block.successors.clear();
      }
      part.basicBlocks.push_back(std::move(block));
    }
    part.basicBlocks[0].parameters = std::move(parameters);
    (start == 0 ? module.functions[Module::mainFunction] : module.functions.emplace_back()) =
        std::move(part);
  }

  Module &module;
  Function whole;
  std::vector<BasicBlockId> lastUse;
  std::vector<ValueId> live;
  std::vector<ValueId> carried;
};

} // namespace

void splitTopLevel(Module &module) { Splitter(module).run(); }

} // namespace stacc::ir
