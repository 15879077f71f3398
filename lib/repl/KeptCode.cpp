#include "lib/repl/KeptCode.h"

#include "lib/builder/Build.h"
#include "runtime/host/Host.h"

#include <algorithm>

namespace stacc::repl {
namespace {

/// Each holds its IR and its machine code, and is compared with every step that is worth keeping.
constexpr size_t mostEntries = 64;

/// Whether the code can make a value of one of its input's own blocks. Made for a later input, that
/// value would tell of the earlier one in its errors.
bool makesOwnBlock(const codegen::Reusable &code, const ast::Program::Mark &start) {
  bool found = std::ranges::any_of(code.contents.constants, [&](const image::Constant &constant) {
    return constant.tag == rt::Tag::Block && constant.bits >= start.blocks;
  });
  for (const ir::Function &function : code.source->functions)
    function.forEachInstruction([&](const ir::Instruction &instruction, const auto &) {
      found |= instruction.op == ir::Op::MakeClosure && instruction.imm >= start.blocks;
    });
  return found;
}

} // namespace

std::optional<KeptCode::Loaded> KeptCode::codeFor(Step step, const ast::Program::Mark &start,
                                                  std::span<rt::Value> names,
                                                  driver::PhaseTimer &timer) {
  if (!step.isWorthKeeping)
    return compile(step.block, names, nullptr, timer);
  Wording wording = Wording::of(program, step.block, start);
  if (Entry *entry = find(wording, names)) {
    timer.endPhase("kept code");
    jit::Engine &engine = entry->code->engine();
    if (engine.isForbidden() || engine.names() != names.data()) {
      engine.takeStock();
      if (!entry->code->load(engine.allCode(), timer, names.data())) {
        entries.pop_front();
        return std::nullopt;
      }
    }
    return Loaded{entry->code, imageFor(*entry, wording)};
  }

  Entry &entry = entries.emplace_front(Entry{std::move(wording), start, {}, {}, nullptr});
  std::optional<Loaded> loaded = compile(step.block, names, &entry.reusable, timer);
  if (!loaded || makesOwnBlock(entry.reusable, start)) {
    entries.pop_front();
    return loaded;
  }
  entry.code = loaded->program;
  for (image::Site &site : entry.reusable.contents.sites)
    site.word = *entry.words.emplace(site.word).first;
  if (entries.size() > mostEntries)
    entries.pop_back();
  return loaded;
}

std::optional<KeptCode::Loaded> KeptCode::compile(ast::BlockId block, std::span<rt::Value> names,
                                                  codegen::Reusable *reusable,
                                                  driver::PhaseTimer &timer) {
  auto code = std::make_shared<driver::JitProgram>(
      program, block, settings, codegen::Session{rt::dataStack(), names, reusable});
  jit::Code compiled = code->compile(timer);
  std::string image = std::move(compiled.image);
  if (!code->load(std::move(compiled), timer, names.data()))
    return std::nullopt;
  return Loaded{std::move(code), std::move(image)};
}

/// Moves the entry to the front.
KeptCode::Entry *KeptCode::find(const Wording &wording, std::span<const rt::Value> names) {
  using Verdict = ir::Assumptions::Verdict;
  for (auto entry = entries.begin(); entry != entries.end();) {
    const codegen::Reusable &code = entry->reusable;
    const Verdict verdict =
        entry->wording.key == wording.key
            ? code.assumptions.check(program, *code.source, {rt::dataStack(), names})
            : Verdict::Fail;
    if (verdict == Verdict::Hold) {
      entries.splice(entries.begin(), entries, entry);
      return &entries.front();
    }
    entry = verdict == Verdict::FailForGood ? entries.erase(entry) : std::next(entry);
  }
  return nullptr;
}

std::string KeptCode::imageFor(const Entry &entry, const Wording &wording) const {
  std::map<SourceSpan, SourceSpan> moves;
  for (size_t i = 0; i < wording.spans.size(); ++i)
    moves.emplace(entry.wording.spans[i], wording.spans[i]);
  image::Contents contents = entry.reusable.contents;
  for (image::Site &site : contents.sites)
    if (const auto move = moves.find(site.span); move != moves.end())
      site.span = move->second;
  return image::serialize(program, contents);
}

void KeptCode::rollBack(const ast::Program::Mark &mark) {
  entries.remove_if([&](const Entry &entry) { return entry.start.blocks >= mark.blocks; });
}

} // namespace stacc::repl
