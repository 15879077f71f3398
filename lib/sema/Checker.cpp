// Every block that can be called is walked by itself, again whenever a summary or a variable that
// it relied on changes, until nothing does. Only what the last walk of each found is reported.
#include "lib/sema/Checker.h"

#include "lib/sema/Traps.h"
#include "lib/sema/Walker.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <unordered_set>

namespace stacc::sema {
namespace {

using namespace ast;
using BlockSet = std::unordered_set<BlockId>;

/// A summary that has not settled after this many changes is given up.
constexpr unsigned maxChanges = 16;
/// The nodes that may be walked: some in any case, and more for each node of the program.
constexpr size_t baseWork = 1'000'000;
constexpr size_t workPerNode = 30;

class Checker {
public:
  /// `base` is what `main` finds on the stack.
  Checker(const Program &program, BlockId main, std::span<const rt::Value> names, Stack::Base base,
          uint32_t loggedFile = SourceSpan::noFile)
      : program(program), main(main), mainBase(base), loggedFile(loggedFile),
        bindings(program, main, names), records(program) {
    for (const BlockId id : bindings.blocks()) {
      const Block &block = program.blocks[id];
      budget += workPerNode * (block.nodes.size() + 1);
      if (!bindings.runsInPlace(id) || block.declaredEffect.isValid())
        order.push_back(id);
      if (block.declaredEffect.isValid())
        if (auto effect = DeclaredEffect::read(program.sources.text(block.declaredEffect)))
          declaredEffects.emplace(id, std::move(*effect));
    }
    // A word is mostly defined before its callers, and `main` comes after them all.
    std::ranges::sort(order);
    for (const BlockId id : order)
      summaries[id] = {};
    solve();
  }

  void reportAll(Diagnostics &diagnostics) {
    const BlockSet excused = blocksRunOnlyInTry();
    for (const BlockId id : order) {
      checkDeclaration(id, diagnostics);
      if (!bindings.runsInPlace(id))
        report(id, excused.contains(id), diagnostics);
    }
    warnOfWrittenTraps(program, main, bindings, diagnostics);
  }

  void report(BlockId id, bool isExcused, Diagnostics &diagnostics) {
    const bool mayVary =
        program.blocks[id].declaredEffect.isValid() && !declaredEffects.contains(id);
    for (const Finding &finding : units[id].analysis.findings) {
      const bool isError = finding.kind == Finding::Kind::Error;
      const bool isMeant = isError ? isExcused : mayVary && finding.kind == Finding::Kind::Uneven;
      if (isMeant || !reported.emplace(finding.span, isError).second)
        continue;
      if (isError)
        diagnostics.error(finding.span, finding.message, finding.notes);
      else
        diagnostics.warning(finding.span, finding.message, finding.notes);
    }
  }

  [[nodiscard]] const Summary &summaryOf(BlockId id) const { return summaries.at(id); }
  [[nodiscard]] std::string effectOf(BlockId id) const {
    return summaries.at(id).describe(program);
  }

  [[nodiscard]] std::vector<WordEffect> wordEffects() const {
    std::vector<WordEffect> effects;
    for (const Bindings::Definition &definition : bindings.definitions())
      effects.push_back({definition.name, definition.span, effectOf(definition.block)});
    std::ranges::sort(effects, {},
                      [](const WordEffect &word) { return std::pair(word.span, word.name); });
    return effects;
  }

  StackLog takeStackLog() {
    size_t count = 0;
    for (const auto &[id, unit] : units)
      count += unit.analysis.stacks.size();
    std::vector<StackLog::Entry> entries;
    entries.reserve(count);
    for (const BlockId id : order)
      if (!bindings.runsInPlace(id))
        std::ranges::move(units[id].analysis.stacks, std::back_inserter(entries));
    return {program, std::move(entries)};
  }

private:
  struct Unit {
    Analysis analysis;
    std::set<BlockId> callers;
    unsigned changes = 0;
    bool isPending = false;
  };

  void solve() {
    scheduleAll();
    while (budget > 0 && (!pending.empty() || units[main].isPending)) {
      BlockId id = main;
      if (!pending.empty()) {
        id = pending.front();
        pending.pop_front();
      }
      update(id);
    }
    if (pending.empty() && !units[main].isPending)
      return;

    // Out of time: assume nothing, so that one more walk of each block is right as it stands.
    bindings.distrustVariables();
    for (auto &[id, summary] : summaries)
      summary = Summary::unknown();
    for (const BlockId id : order)
      units[id].analysis = walk(id);
  }

  Analysis walk(BlockId id) {
    Walker walker({program, bindings, records, summaries, declaredEffects, loggedFile},
                  id == main ? mainBase : Stack::Base::Inputs);
    return walker.analyze(id, budget / 2);
  }

  void update(BlockId id) {
    Unit &unit = units[id];
    unit.isPending = false;
    const bool trustedVariables = bindings.areVariablesTrusted();
    Analysis analysis = walk(id);
    budget -= std::min(budget, analysis.work + 1);
    keepRecursionWarnings(id, unit.analysis, analysis);
    unit.analysis = std::move(analysis);

    for (const Analysis::Call &call : unit.analysis.calls)
      units[call.block].callers.insert(id);
    for (const NameId name : unit.analysis.variablesRead)
      readers[name].insert(id);
    for (const NameId name : unit.analysis.variablesWidened)
      schedule(readers[name]);
    if (trustedVariables && !bindings.areVariablesTrusted())
      scheduleAll();

    Summary &summary = summaries[id];
    if (unit.changes <= maxChanges && summary != unit.analysis.summary) {
      summary = ++unit.changes > maxChanges ? Summary::unknown() : unit.analysis.summary;
      schedule(unit.callers);
    }
  }

  /// Unequal branches make a word's effect unknown. If it calls itself in one of them, the next
  /// walk can no longer measure that branch.
  void keepRecursionWarnings(BlockId id, Analysis &earlier, Analysis &later) const {
    if (!later.calls.contains({id, false}) || later.summary.callsUnknownCode ||
        summaries.at(id).ending != Summary::Ending::Unknown)
      return;
    std::set<SourceSpan> seen;
    for (const Finding &finding : later.findings)
      seen.insert(finding.span);
    for (Finding &finding : earlier.findings)
      if (finding.kind == Finding::Kind::Uneven && !seen.contains(finding.span))
        later.findings.push_back(std::move(finding));
  }

  template <typename Blocks>
  void schedule(const Blocks &blocks) {
    budget -= std::min(budget, blocks.size());
    for (const BlockId id : blocks)
      if (!std::exchange(units[id].isPending, true) && id != main)
        pending.push_back(id);
  }
  void scheduleAll() { schedule(order); }

  /// Adds all that the blocks call.
  BlockSet closeOverCalls(std::vector<BlockId> open, bool throughTry) {
    BlockSet reached(open.begin(), open.end());
    while (!open.empty()) {
      const BlockId id = open.back();
      open.pop_back();
      for (const Analysis::Call &call : units[id].analysis.calls)
        if ((throughTry || !call.isInTry) && reached.insert(call.block).second)
          open.push_back(call.block);
    }
    return reached;
  }

  /// A block that fails may be just what a `try` is waiting for.
  BlockSet blocksRunOnlyInTry() {
    std::vector<BlockId> tried;
    bool triesUnknownCode = false;
    for (const BlockId id : order) {
      triesUnknownCode |= units[id].analysis.triesUnknownCode;
      for (const Analysis::Call &call : units[id].analysis.calls)
        if (call.isInTry)
          tried.push_back(call.block);
    }
    BlockSet blocks = closeOverCalls(std::move(tried), true);
    for (const BlockId id : blocks)
      triesUnknownCode |= units[id].analysis.summary.callsUnknownCode;
    if (triesUnknownCode)
      blocks.insert(order.begin(), order.end());
    for (const BlockId id : closeOverCalls({main}, false))
      blocks.erase(id);
    return blocks;
  }

  void checkDeclaration(BlockId id, Diagnostics &diagnostics) {
    const auto declared = declaredEffects.find(id);
    const Summary &summary = units[id].analysis.summary;
    if (declared == declaredEffects.end() || !declared->second.isBrokenBy(summary))
      return;
    const SourceSpan span = program.blocks[id].declaredEffect;
    const std::string actual =
        summary.ending == Summary::Ending::Known
            ? fmt::format("takes {} and leaves {}", countValues(summary.inputs.size()),
                          summary.outputs.size())
            : "takes at least " + countValues(summary.needed);
    diagnostics.error({span.file, span.offset - 1, span.length + 2},
                      "the declared effect does not hold: the block " + actual,
                      {{"its effect is " + summary.describe(program)}});
  }

  const Program &program;
  BlockId main;
  Stack::Base mainBase;
  uint32_t loggedFile;
  Bindings bindings;
  Records records;
  DeclaredEffects declaredEffects;
  size_t budget = baseWork;

  std::vector<BlockId> order;
  std::unordered_map<BlockId, Unit> units;
  Summaries summaries;
  std::unordered_map<NameId, std::set<BlockId>> readers;
  /// All that wait but `main`, which is the longest to walk and so goes last.
  std::deque<BlockId> pending;
  std::set<std::pair<SourceSpan, bool>> reported;
};

} // namespace

std::vector<WordEffect> check(const Program &program, BlockId main, Diagnostics &diagnostics) {
  Checker checker(program, main, {}, Stack::Base::Nothing);
  checker.reportAll(diagnostics);
  return checker.wordEffects();
}

Inspection inspect(const Program &program, BlockId main, uint32_t file, Diagnostics &diagnostics) {
  Checker checker(program, main, {}, Stack::Base::Nothing, file);
  checker.reportAll(diagnostics);
  return {checker.wordEffects(), checker.takeStackLog()};
}

std::string inferEffect(const Program &program, BlockId code, std::span<const rt::Value> names,
                        Diagnostics &diagnostics) {
  Checker checker(program, code, names, Stack::Base::Inputs);
  checker.report(code, false, diagnostics);
  return checker.effectOf(code);
}

bool hasOperandsFor(const Program &program, BlockId code, std::span<const rt::Value> names,
                    std::span<const rt::Value> stack) {
  const Summary summary = Checker(program, code, names, Stack::Base::Inputs).summaryOf(code);
  if (summary.ending != Summary::Ending::Known || summary.inputs.size() > stack.size())
    return false;
  auto value = stack.rbegin();
  return std::ranges::all_of(summary.inputs, [&](const Summary::Input &input) {
    return input.accepted.mayBe(TypeSet(static_cast<rt::Tag>(value++->tag)));
  });
}

} // namespace stacc::sema
