#include "lib/frontend/stacc/StaccFrontend.h"

#include "lib/frontend/stacc/Modules.h"

namespace stacc::frontend::stacc_syntax {
namespace {

using namespace ast;

/// All inputs share one scope, as if they were parts of one file.
class StaccFrontend final : public Frontend {
public:
  StaccFrontend(Program &program, bool interactive)
      : Frontend(program), interactive(interactive), scope(program), modules(program) {}

  [[nodiscard]] std::vector<VisibleName> visibleNames() const override {
    std::vector<VisibleName> visible;
    for (const auto &[spelling, holder] : keptLocals)
      visible.push_back({spelling, holder});
    for (const NameId id : scope.reachableNames())
      visible.push_back({program.names[id].spelling, id});
    return visible;
  }

private:
  ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) override {
    before = {scope.mark(), modules.count(), {}};
    const bool atPrompt = mode == Mode::Prompt;
    const ParsedSource parsed = modules.parseWithImports(
        file, scope, diagnostics, {atPrompt, mode == Mode::Edit, atPrompt ? &keptLocals : nullptr});
    if (parsed.result && interactive)
      for (const LocalId local : parsed.finalLocals)
        keepLocal(local, program.blocks[parsed.result.block]);
    return parsed.result;
  }

  /// Stores the local in a hidden name. That comes last, so an input that fails stores nothing.
  void keepLocal(LocalId local, Block &main) {
    const std::string &spelling = program.locals[local];
    const auto [kept, isNew] = keptLocals.try_emplace(spelling);
    if (isNew) {
      kept->second = program.addName({spelling, {}, nullptr});
      before.missingLocals.push_back(spelling);
    }
    main.nodes.push_back({NodeKind::Local, local, 0, nullptr, {}});
    main.nodes.push_back({NodeKind::Ident, kept->second, 0, nullptr, {}});
    main.nodes.push_back({NodeKind::Builtin, 0, 0, &intrinsic(Lowering::Bind), {}});
  }

  void undoInput(bool erasing) override {
    if (erasing)
      scope.rollBackNames(before.scope);
    scope.rollBackImports(before.scope);
    modules.rollBack(before.modules);
    for (const std::string &spelling : before.missingLocals)
      keptLocals.erase(spelling);
  }

  bool interactive;
  FileScope scope;
  Modules modules;
  /// The hidden name of each top-level local.
  TextMap<NameId> keptLocals;

  /// How things stood before the last input.
  struct {
    FileScope::Mark scope;
    size_t modules = 0;
    std::vector<std::string> missingLocals;
  } before;
};

} // namespace

std::unique_ptr<Frontend> makeFrontend(Program &program, const Options &options) {
  return std::make_unique<StaccFrontend>(program, options.interactive);
}

} // namespace stacc::frontend::stacc_syntax
