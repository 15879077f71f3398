// Where a recursion branches, half of its calls or more reach a base case. So each call of a
// function by itself first makes the tests that lead to its shortest one, and runs that in place.
// This is safe because nothing before the last test has an effect: if one fails, the call starts
// afresh.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/Cfg.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

bool hasNoEffect(const Instruction &step) {
  if (step.op == Op::TakeName)
    return !step.isCounted();
  return !hasTrait(step.op, HasEffect) && !step.mayReport() &&
         (hasTrait(step.op, Repeatable) || step.op == Op::Narrow || step.op == Op::LoadName);
}

/// The blocks from the entry to a return.
struct Path {
  std::vector<BasicBlockId> blocks;
  size_t size = 0;
  unsigned tests = 0;
  bool hasEffects = false;
};

std::optional<Path> findShortest(const Function &function, Path path, BasicBlockId next) {
  const BasicBlock &block = function.basicBlocks[next];
  if (block.isFailure || (!path.blocks.empty() && next <= path.blocks.back()))
    return std::nullopt;
  path.blocks.push_back(next);
  path.size += block.body.size();
  if (path.size > budget::baseCaseSize)
    return std::nullopt;
  for (const ValueId id : std::span(block.body).first(block.body.size() - 1)) {
    const Op op = function[id].op;
    const bool usesName = op == Op::TakeName || op == Op::PutName || op == Op::RestoreName;
    if (!hasNoEffect(function[id]) && !usesName)
      return std::nullopt;
    path.hasEffects |= !hasNoEffect(function[id]);
  }
  const Op end = function.terminator(next).op;
  if (end == Op::Return)
    return path.tests > 0 ? std::optional(path) : std::nullopt;
  if (end == Op::Branch && (path.hasEffects || ++path.tests > budget::baseCaseTests))
    return std::nullopt;
  std::optional<Path> shortest;
  for (const BasicBlockId successor : block.successors)
    if (auto found = findShortest(function, path, successor);
        found && (!shortest || found->size < shortest->size))
      shortest = std::move(found);
  return shortest;
}

/// Whether one run of the function can make more than one of those calls.
bool branches(const Cfg &cfg, std::span<const ValueId> calls) {
  return std::ranges::any_of(calls, [&](ValueId call) {
    const Place place = cfg.placeOf(call);
    return cfg.loopOf(place.block) != none || std::ranges::any_of(calls, [&](ValueId other) {
             return other != call && cfg.precedes(cfg.placeOf(other), place);
           });
  });
}

class BaseCaseInliner {
public:
  BaseCaseInliner(Function &function, const Path &path)
      : function(function), path(path), old(std::exchange(function.basicBlocks, {})) {}

  /// `calls` are each followed at once by their results.
  void run(const std::set<ValueId> &calls) {
    std::vector<BasicBlockId> starts;
    std::vector<BasicBlockId> ends;
    for (const BasicBlock &block : old) {
      starts.push_back(open(block));
      blocks().back().parameters = block.parameters;
      for (const ValueId id : block.body) {
        if (calls.contains(id))
          guard(id, block);
        else if (function[id].op == Op::Result && calls.contains(function[id].operands[0]))
          replacements[id] = blocks().back().parameters[function[id].imm];
        else
          blocks().back().body.push_back(id);
      }
      ends.push_back(last());
    }
    for (BasicBlockId id = {}; id < old.size(); ++id)
      for (const BasicBlockId successor : old[id].successors)
        blocks()[ends[id]].successors.push_back(starts[successor]);
    function.replace(replacements);
  }

private:
  std::vector<BasicBlock> &blocks() { return function.basicBlocks; }
  BasicBlockId last() { return static_cast<BasicBlockId>(blocks().size() - 1); }

  BasicBlockId open(const BasicBlock &like) {
    blocks().emplace_back().frequency = like.frequency;
    blocks().back().isFailure = like.isFailure;
    return last();
  }

  ValueId emit(Instruction instruction) {
    instruction.site = site;
    const ValueId id = function.add(std::move(instruction));
    blocks().back().body.push_back(id);
    return id;
  }

  /// Copies the path. Gives the blocks of its tests, each with the side that stays on it.
  std::vector<std::pair<BasicBlockId, size_t>> copyPath(std::vector<ValueId> arguments,
                                                        const BasicBlock &like) {
    std::vector<std::pair<BasicBlockId, size_t>> tests;
    std::map<ValueId, ValueId> copies;
    for (size_t step = 0; step < path.blocks.size(); ++step) {
      const BasicBlock &block = old[path.blocks[step]];
      for (size_t i = 0; i < block.parameters.size(); ++i)
        copies[block.parameters[i]] = arguments[i];
      for (const ValueId id : block.body) {
        Instruction copy = function[id];
        for (ValueId &operand : copy.operands)
          operand = function[operand].isConstant() ? operand : copies.at(operand);
        if (copy.op == Op::Jump)
          arguments = copy.operands;
        else if (copy.op == Op::Return)
          emit({Op::Jump, nullptr, copy.operands});
        else
          copies[id] = emit(copy);
      }
      if (block.successors.size() == 2) {
        tests.emplace_back(last(), block.successors[0] == path.blocks[step + 1] ? 0 : 1);
        open(like);
      }
    }
    return tests;
  }

  void guard(ValueId call, const BasicBlock &like) {
    site = function[call].site;
    const auto tests = copyPath(function[call].operands, like);
    const BasicBlockId baseCase = last();
    const auto calling = static_cast<BasicBlockId>(blocks().size() + tests.size());
    for (const auto [test, side] : tests) {
      const BasicBlockId failed = open(like);
      emit({Op::Jump});
      blocks()[failed].successors = {calling};
      blocks()[test].successors = {failed, failed};
      blocks()[test].successors[side] = static_cast<BasicBlockId>(test + 1);
    }
    open(like);
    blocks().back().body.push_back(call);
    std::vector<ValueId> results;
    results.reserve(function.results.size());
    for (const Type type : function.results)
      results.push_back(emit({Op::Result, type, {call}, std::ssize(results)}));
    emit({Op::Jump, nullptr, std::move(results)});
    const BasicBlockId join = open(like);
    blocks()[baseCase].successors = blocks()[calling].successors = {join};
    for (const Type type : function.results)
      blocks()[join].parameters.push_back(function.add({Op::Parameter, type}));
  }

  Function &function;
  const Path &path;
  const std::vector<BasicBlock> old;
  std::map<ValueId, ValueId> replacements;
  SiteId site = noSite;
};

/// The function's calls of itself, but for those that are tested for an error before their results.
std::vector<ValueId> findPlainCalls(const Function &function, FunctionId self) {
  std::vector<ValueId> calls;
  for (const BasicBlock &block : function.basicBlocks)
    for (size_t i = 0; i + 1 < block.body.size(); ++i)
      if (const Instruction &call = function[block.body[i]];
          call.op == Op::Call && call.target() == self &&
          function[block.body[i + 1]].op != Op::ReadState)
        calls.push_back(block.body[i]);
  return calls;
}

} // namespace

void inlineBaseCases(Module &module) {
  for (FunctionId id = {}; id < module.functions.size(); ++id) {
    Function &function = module.functions[id];
    const std::vector<ValueId> calls = findPlainCalls(function, id);
    // LLVM merges equal calls of a pure function, but not once each is under a test.
    if (calls.empty() || calls.size() > budget::comparedUses || function.isPure)
      continue;
    if (const std::optional<Path> path = findShortest(function, {}, {});
        path && branches(Cfg(function), calls) && module.fires(Optimization::BaseCases))
      BaseCaseInliner(function, *path).run({calls.begin(), calls.end()});
  }
}

} // namespace stacc::ir
