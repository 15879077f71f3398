#include "lib/frontend/stacklang/StacklangFrontend.h"

#include "lib/frontend/stacklang/Parser.h"
#include "lib/frontend/stacklang/Translator.h"

namespace stacc::frontend::stacklang {
namespace {

class StacklangFrontend final : public Frontend {
public:
  StacklangFrontend(ast::Program &program, bool interactive)
      : Frontend(program), expander(makeExpander(program)), session{interactive} {}

  [[nodiscard]] std::vector<VisibleName> visibleNames() const override {
    std::vector<VisibleName> visible;
    for (const auto &[spelling, id] : session.names)
      if (session.use.bindable.contains(spelling))
        visible.push_back({spelling, id});
    return visible;
  }

private:
  ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) override {
    before = session;
    Tree tree;
    const ParseResult::Status status = parseTree(program.sources, file, mode, diagnostics, tree);
    if (status != ParseResult::Status::Ready)
      return {status};
    analyseScopes(tree, session.use);
    return {status, translate(tree, session, program, expander)};
  }

  void undoInput(bool erasing) override {
    session = before;
    if (erasing)
      expander.rollBack(inputStart);
  }

  Expander expander;
  Session session;
  Session before;
};

} // namespace

std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options) {
  return std::make_unique<StacklangFrontend>(program, options.interactive);
}

} // namespace stacc::frontend::stacklang
