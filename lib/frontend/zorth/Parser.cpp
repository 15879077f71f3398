#include "lib/frontend/zorth/Parser.h"

#include "lib/frontend/Scanning.h"
#include "lib/frontend/zorth/Words.h"
#include "lib/sema/Undefined.h"
#include "runtime/values/Decimal.h"

#include <algorithm>
#include <utility>

namespace stacc::frontend::zorth {
namespace {

using namespace ast;

struct Bracket {
  std::string_view opener;
  std::string_view closer;
};
constexpr Bracket brackets[] = {{":", ";"}, {"do", "loop"}, {"if", "endif"}};

bool isLetter(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }
bool isNumber(std::string_view word) { return !word.empty() && std::ranges::all_of(word, isDigit); }

bool isName(const Token &token) {
  return token.kind == Token::Kind::Word && !isNumber(token.text) &&
         std::ranges::all_of(token.text, [](char byte) { return isLetter(byte) || isDigit(byte); });
}

class Parser : ParseContext {
public:
  Parser(std::span<const Token> tokens, const ParseContext &context)
      : ParseContext(context), rest(tokens), earlierErrors(diagnostics.errorCount()) {}

  ParseResult parse() && {
    while (!rest.empty() && !hasStopped && !diagnostics.isFull())
      parseToken(take());
    if (open.size() > 1)
      stopUnterminated(*open.back().opener, open.back().closer);
    if (isIncomplete)
      return {ParseResult::Status::Incomplete};
    if (!hasStopped && !hasMain && mainRequiredAt.isValid())
      stop(mainRequiredAt, "the main program is empty");
    if (hasStopped || hasErrors())
      return {};
    Nodes main = dictionary.memory.takePrelude();
    append(main, nodes());
    return {ParseResult::Status::Ready, node::run(program, std::move(main)).index};
  }

private:
  /// The top level, or a construct that is not closed yet.
  struct Construct {
    const Token *opener = nullptr;
    std::string_view closer = {};
    Nodes nodes = {};
  };

  Nodes &nodes() { return open.back().nodes; }
  [[nodiscard]] bool hasErrors() const { return diagnostics.errorCount() > earlierErrors; }

  const Token &take() {
    const Token &token = rest.front();
    rest = rest.subspan(1);
    return token;
  }

  const Token *takeIf(std::string_view word) {
    return !rest.empty() && rest.front().is(word) ? &take() : nullptr;
  }

  /// For an error after which the structure of the rest is anyone's guess.
  void stop(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {}) {
    diagnostics.error(span, message, notes);
    hasStopped = true;
  }

  void stopUnterminated(const Token &opener, std::string_view closer) {
    if (hasStopped || diagnostics.isFull())
      return;
    if (mode == Mode::Prompt && !hasErrors())
      isIncomplete = hasStopped = true;
    else
      stop(opener.span, "unterminated " + quote(program.sources.text(opener.span)) + ": no " +
                            quote(closer) + " closes it");
  }

  void parseToken(const Token &token) {
    hasMain |= open.size() == 1 && !token.is(":");
    if (token.kind == Token::Kind::UnterminatedString)
      return stopUnterminated(token, "\"");
    if (token.kind == Token::Kind::String)
      return parseString(token);
    for (const Bracket &bracket : brackets) {
      if (token.is(bracket.opener))
        return openConstruct(token, bracket);
      if (token.is(bracket.closer))
        return closeConstruct(token, bracket);
    }
    if (token.is("variable")) {
      if (const Token *name = takeName(token))
        define(*name, {std::nullopt, dictionary.nextAddress++, name->span});
    } else if (isNumber(token.text)) {
      parseNumber(token);
    } else if (const auto found = dictionary.definitions.find(token.text);
               found == dictionary.definitions.end()) {
      parseBuiltin(token);
    } else if (found->second.function) {
      nodes().push_back(node::word(*found->second.function, token.span));
    } else {
      parseConstant(found->second.address, token.span);
    }
  }

  void parseString(const Token &token) {
    std::string text(token.text);
    std::ranges::replace(text, '\n', ' ');
    nodes().push_back(
        node::run(program, {node::string(program, text), expander.use("write")}, token.span));
  }

  void parseNumber(const Token &token) {
    const auto [number, fits] = *rt::readDecimal<int64_t>(token.text);
    if (!fits)
      diagnostics.error(token.span,
                        quote(token.text) + " is out of range: it does not fit in 64 bits");
    parseConstant(number, token.span);
  }

  /// With the `@` or `!` after it, if it is the address of a cell that has a name.
  void parseConstant(int64_t value, SourceSpan span) {
    const std::optional<NameId> cell = dictionary.memory.nameOf(value);
    if (const Token *fetch = cell ? takeIf("@") : nullptr)
      nodes().push_back(node::of(NodeKind::Fetch, *cell, fetch->span));
    else if (const Token *store = cell ? takeIf("!") : nullptr)
      nodes().push_back(node::run(program, binding(*cell), store->span));
    else
      nodes().push_back(node::integer(value, span));
  }

  void parseBuiltin(const Token &token) {
    if (token.is("@"))
      nodes().push_back(dictionary.memory.fetch(token.span));
    else if (token.is("!"))
      nodes().push_back(dictionary.memory.store(token.span));
    else if (token.is("IN") && takeIf("EMIT"))
      nodes().push_back(expander.use("copy", token.span));
    else if (const Phrase *meaning = findWord(token.text); meaning && !meaning->code.empty())
      nodes().push_back(expander.use(meaning->code, token.span));
    else
      sema::reportUndefined(token.text, token.span, hintFor(token.text), diagnostics);
  }

  [[nodiscard]] std::optional<Note> hintFor(std::string_view word) const {
    if (function && word == function->text)
      return Note{"a function is known only after its `;`, so it cannot call itself"};
    if (word.starts_with('-') && isNumber(word.substr(1)))
      return Note{"numbers have no sign: write " + quote(std::string(word.substr(1)) + " NEG")};
    if (word.starts_with(".\""))
      return Note{"a string needs a space after its `.\"`"};
    std::vector<std::string_view> known;
    known.reserve(dictionary.definitions.size() + words().size());
    for (const auto &[spelling, definition] : dictionary.definitions)
      known.push_back(spelling);
    for (const Builtin &builtin : words())
      known.push_back(builtin.name);
    return sema::suggestSpelling(word, known);
  }

  const Token *takeName(const Token &keyword) {
    if (!rest.empty() && isName(rest.front()))
      return &take();
    const std::string needs = quote(keyword.text) + " needs a name of ASCII letters and digits";
    if (rest.empty())
      stop(keyword.span, "invalid definition: " + needs);
    else
      stop(rest.front().span,
           "invalid name " + quote(program.sources.text(rest.front().span)) + ": " + needs);
    return nullptr;
  }

  void define(const Token &name, const Definition &definition) {
    if (findWord(name.text))
      return diagnostics.error(name.span, quote(name.text) + " is already a built-in word");
    const auto [found, isNew] = dictionary.definitions.emplace(name.text, definition);
    if (!isNew)
      diagnostics.error(std::max(name.span, found->second.span),
                        quote(name.text) + " is already defined",
                        {{"it was first defined here", std::min(name.span, found->second.span)}});
  }

  void openConstruct(const Token &token, const Bracket &bracket) {
    if (open.size() > maxNesting)
      return stop(token.span,
                  "loops and conditions nest too deep: the limit is " + std::to_string(maxNesting));
    if (token.is(":") && (function || hasMain))
      return stop(token.span, function ? "unexpected `:` inside a function"
                                       : "unexpected `:`: functions come before the main program");
    if (token.is(":"))
      function = takeName(token);
    open.push_back({&token, bracket.closer});
  }

  void closeConstruct(const Token &token, const Bracket &bracket) {
    const std::string unexpected = "unexpected " + quote(token.text) + ": ";
    const Token *opener = open.back().opener;
    if (!opener)
      return stop(token.span, unexpected + "no " + quote(bracket.opener) + " is open");
    if (open.back().closer != token.text)
      return stop(token.span, unexpected + quote(open.back().closer) + " must come first",
                  {{"to close this " + quote(opener->text), opener->span}});

    Nodes body = std::move(nodes());
    open.pop_back();
    SourceSpan whole = opener->span;
    whole.length = token.span.offset + token.span.length - whole.offset;
    if (token.is("loop"))
      body.push_back(expander.use("dup dec swap 0 >", token.span));
    // An underflow at `if` must not count the block.
    if (token.is("endif"))
      nodes().push_back(expander.use("dup drop", opener->span));
    nodes().push_back(node::block(program, std::move(body), whole));
    if (token.is("loop"))
      nodes().push_back(expander.use("[ ] while drop", token.span));
    else if (token.is("endif"))
      nodes().push_back(expander.use("when", opener->span));
    else
      defineFunction(*std::exchange(function, nullptr));
  }

  void defineFunction(const Token &name) {
    const NameId id = program.addName({std::string(name.text), {}, nullptr});
    define(name, {id, 0, name.span});
    append(nodes(),
           {node::of(NodeKind::Ident, id, name.span), node::builtin(Lowering::Bind, name.span)});
  }

  std::span<const Token> rest;
  size_t earlierErrors;
  std::vector<Construct> open = {{}};
  /// The name of the function that is open.
  const Token *function = nullptr;
  bool hasMain = false;
  bool hasStopped = false;
  bool isIncomplete = false;
};

} // namespace

ParseResult parseTokens(std::span<const Token> tokens, const ParseContext &context) {
  return Parser(tokens, context).parse();
}

} // namespace stacc::frontend::zorth
