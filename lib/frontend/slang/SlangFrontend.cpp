#include "lib/frontend/slang/SlangFrontend.h"

#include "lib/frontend/Expander.h"
#include "lib/frontend/Nodes.h"
#include "lib/frontend/slang/Lexer.h"
#include "runtime/values/Decimal.h"

#include <fmt/core.h>

namespace stacc::frontend::slang {
namespace {

using namespace ast;

#define WORDS "lib/frontend/slang/Words.def"
#include "lib/frontend/WordTables.def"

constexpr Phrase phrases[] = {
    {"wrap", "32 shl 32 shr"},
    {"number", R"(dup type "integer" = [ drop 0 ] unless)"},
    {"numbers", "swap number swap number"},
    {"texts", "swap >str swap >str"},
    {"text-and-count", "swap >str swap number"},
    // ( s pattern -- s n ), where n is -1 if the pattern is not there.
    {"position", "texts over swap find"},
};

class SlangFrontend final : public Frontend {
public:
  explicit SlangFrontend(Program &program)
      : Frontend(program), expander(program, operations, phrases) {}

private:
  ParseResult parseSource(uint32_t file, Mode mode, Diagnostics &diagnostics) override {
    Block block;
    Lexer lexer(program.sources, file);
    undefinedCount = 0;
    for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
      if (token.kind == Token::Kind::Atom) {
        block.nodes.push_back(atom(token, mode, diagnostics));
      } else if (token.kind == Token::Kind::String) {
        const std::string_view inside = token.text.substr(1, token.text.size() - 2);
        block.nodes.push_back(node::string(program, inside, token.span));
      } else if (mode == Mode::Prompt && diagnostics.errorCount() == 0) {
        return {ParseResult::Status::Incomplete};
      } else {
        diagnostics.error(token.span,
                          fmt::format("unterminated {}: this `{}` is never closed",
                                      token.text == "/*" ? "comment" : "string", token.text));
      }
    }
    return {ParseResult::Status::Ready, program.addBlock(std::move(block))};
  }

  Node atom(const Token &token, Mode mode, Diagnostics &diagnostics) {
    if (const auto number = rt::readDecimal<int32_t>(token.text)) {
      if (!number->fits)
        diagnostics.error(token.span,
                          quote(token.text) + " is out of range: an integer has 32 bits");
      return node::integer(number->value, token.span);
    }
    if (const Phrase *meaning = findPhrase(meanings, token.text))
      return expander.use(meaning->code, token.span);

    std::vector<std::string_view> known;
    if (++undefinedCount <= Diagnostics::defaultLimit)
      for (const Phrase &candidate : meanings)
        known.push_back(candidate.name);
    return expander.undefined(token.span, known, isOnlyChecked(mode) ? &diagnostics : nullptr);
  }

  void undoInput(bool erasing) override {
    if (erasing)
      expander.rollBack(inputStart);
  }

  Expander expander;
  /// Only the first few are worth a guess at what was meant.
  size_t undefinedCount = 0;
};

} // namespace

std::span<const Builtin> words() { return descriptions; }

std::unique_ptr<Frontend> makeFrontend(Program &program, const Options &) {
  return std::make_unique<SlangFrontend>(program);
}

} // namespace stacc::frontend::slang
