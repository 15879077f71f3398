#include "lib/frontend/zorth/ZorthFrontend.h"

#include "lib/frontend/zorth/Parser.h"

#include <algorithm>

namespace stacc::frontend::zorth {
namespace {

class ZorthFrontend final : public Frontend {
public:
  ZorthFrontend(ast::Program &program, bool interactive)
      : Frontend(program), interactive(interactive), expander(makeExpander(program)) {}

  [[nodiscard]] std::vector<VisibleName> visibleNames() const override {
    std::vector<VisibleName> visible;
    if (dictionary)
      for (const auto &[spelling, definition] : dictionary->definitions)
        if (definition.function)
          visible.push_back({spelling, *definition.function});
    return visible;
  }

private:
  ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) override {
    before = dictionary;
    const std::vector<Token> tokens = tokenize(program.sources, file);
    if (!dictionary) {
      const auto declares = [](const Token &token) { return token.is("variable"); };
      const size_t variables = interactive ? 0 : std::ranges::count_if(tokens, declares);
      dictionary = Dictionary{Memory(program, expander, variables)};
    }
    const SourceSpan mainRequiredAt = interactive ? SourceSpan{} : SourceSpan{file, 0, 0};
    return parseTokens(tokens, {program, expander, *dictionary, diagnostics, mode, mainRequiredAt});
  }

  void undoInput(bool erasing) override {
    dictionary = before;
    if (erasing)
      expander.rollBack(inputStart);
  }

  bool interactive;
  Expander expander;
  std::optional<Dictionary> dictionary;
  std::optional<Dictionary> before;
};

} // namespace

std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options) {
  return std::make_unique<ZorthFrontend>(program, options.interactive);
}

} // namespace stacc::frontend::zorth
