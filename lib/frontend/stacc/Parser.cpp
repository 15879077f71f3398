#include "lib/frontend/stacc/Parser.h"

#include "lib/frontend/stacc/Hints.h"
#include "lib/frontend/stacc/Lexer.h"
#include "lib/frontend/stacc/Literals.h"
#include "lib/frontend/stacc/UndefinedWords.h"

#include <fmt/format.h>

#include <utility>

namespace stacc::frontend::stacc_syntax {
namespace {

using namespace ast;
using Status = ParseResult::Status;

bool isIdent(std::string_view word) { return word.size() > 1 && word[0] == '\''; }
char closerOf(const Token &opener) { return opener.text == "[" ? ']' : '}'; }

class Parser {
public:
  Parser(const ParseContext &context, uint32_t file)
      : context(context), program(context.program), diagnostics(context.diagnostics),
        lexer(program.sources, file), file(file) {}

  ParsedSource run() {
    frames.emplace_back();
    for (advance(); token.kind != TokenKind::End && !stopped; advance())
      parseToken();
    if (!stopped && frames.size() > 1) {
      const Token &opener = frames.back().opener;
      unterminated(opener.span, fmt::format("unterminated {}: this `{}` has no `{}`",
                                            opener.text == "[" ? "block" : "list", opener.text,
                                            closerOf(opener)));
    }
    if (stopped == Status::Incomplete)
      return {{Status::Incomplete, 0, stillOpen}};
    if (stopped || importFailed)
      return {{stopped.value_or(Status::Failed)}};

    context.scope.link();
    reportUndefinedWords(program, context.scope, mentions, diagnostics);
    return finish();
  }

private:
  struct Frame {
    /// Of kind End for the top level.
    Token opener;
    Block block;
    /// The size of `liveLocals` when it opened.
    size_t outerLocals = 0;
  };

  /// Moves to the next token that is no comment.
  void advance() {
    previous = token;
    token = lexer.next();
    if (token.kind == TokenKind::Comment && previous.text == "[")
      noteDeclaredEffect();
    while (token.kind == TokenKind::Comment)
      token = lexer.next();
  }

  void noteDeclaredEffect() {
    if (!stopped && token.text.find("--") != std::string_view::npos)
      frames.back().block.declaredEffect = {file, token.span.offset + 1, token.span.length - 2};
  }

  void parseToken() {
    switch (token.kind) {
    case TokenKind::Word:
      parseWord();
      break;
    case TokenKind::String:
      if (!firstLongString.isValid() && token.text.find('\n') != std::string_view::npos)
        firstLongString = token.span;
      emit(NodeKind::String, program.addString(readString(token, diagnostics)));
      break;
    case TokenKind::Open:
      openBracket();
      break;
    case TokenKind::Close:
      closeBracket();
      break;
    case TokenKind::UnterminatedString:
      unterminatedString();
      break;
    case TokenKind::UnterminatedComment:
      unterminated(firstByte(token.span), "unterminated comment: this `(` has no `)`");
      break;
    case TokenKind::Comment:
    case TokenKind::End:
      break;
    }
  }

  void parseWord() {
    const std::string_view word = token.text;
    if (const Number number = readNumber(word))
      parseNumber(number);
    else if (word == "|")
      parseLocals();
    else if (isIdent(word))
      emit(NodeKind::Ident, context.scope.quote(word.substr(1), token.span));
    else if (const std::optional<LocalId> local = findLocal(word))
      emit(NodeKind::Local, *local);
    else if (word == "import")
      parseImport();
    else
      parseName();
  }

  void parseNumber(Number number) {
    if (number.kind == Number::Kind::OutOfRange)
      diagnostics.error(token.span,
                        fmt::format("the integer {} is out of range", quote(token.text)),
                        {{"an integer has 64 bits; a number with a decimal point is a float"}});
    emit(number.kind == Number::Kind::Float ? NodeKind::Float : NodeKind::Integer, 0).bits =
        number.bits;
  }

  void parseName() {
    const NameId name = context.scope.mention(token.text);
    const bool maySkip =
        token.text == "drop" && readNumber(previous.text).kind == Number::Kind::Integer;
    emit(NodeKind::Word, name).builtin =
        maySkip ? &intrinsic(Lowering::DropOrSkip) : program.names[name].builtin;

    const bool mayComeLater = context.atPrompt && openBlocks > 0;
    if (!mayComeLater && !context.scope.isDefined(name))
      mentions.words.push_back({name, token.span, previous.span});
  }

  void parseLocals() {
    SourceSpan span = token.span;
    const auto first = static_cast<LocalId>(program.locals.size());
    for (advance(); token.text != "|"; advance()) {
      if (token.kind != TokenKind::Word) {
        constexpr std::string_view message = "unterminated locals: this `|` has no closing `|`";
        if (token.kind == TokenKind::End || token.kind == TokenKind::UnterminatedComment)
          unterminated(span, message);
        else
          stop(span, message, {{"only names may stand between the bars, with spaces around them"}});
        return;
      }
      if (readNumber(token.text) || isIdent(token.text))
        diagnostics.error(token.span, fmt::format("`|` expects the name of a local, found {}",
                                                  quote(token.text)));
      declareLocal();
    }
    span.length = token.span.offset + 1 - span.offset;
    if (const auto count = static_cast<int64_t>(program.locals.size() - first))
      frames.back().block.nodes.push_back({NodeKind::BindLocals, first, count, nullptr, span});
  }

  void declareLocal() {
    const LocalId id = program.addLocal(std::string(token.text));
    localsBySpelling[token.text].push_back(id);
    liveLocals.push_back({id, mentions.locals.size()});
    mentions.locals.push_back({token.span});
  }

  std::optional<LocalId> findLocal(std::string_view spelling) {
    const auto found = localsBySpelling.find(spelling);
    if (found != localsBySpelling.end() && !found->second.empty())
      return found->second.back();
    if (!context.earlierLocals)
      return std::nullopt;
    const auto earlier = context.earlierLocals->find(spelling);
    if (earlier == context.earlierLocals->end())
      return std::nullopt;

    const LocalId id = program.addLocal(std::string(spelling));
    localsBySpelling[spelling].push_back(id);
    prologue.push_back({NodeKind::Fetch, earlier->second, 0, nullptr, {}});
    prologue.push_back({NodeKind::BindLocals, id, 1, nullptr, {}});
    return id;
  }

  void parseImport() {
    if (frames.size() > 1 || previous.kind != TokenKind::String) {
      diagnostics.error(token.span,
                        frames.size() > 1 ? "cannot import inside a block or a list"
                                          : "cannot import without a literal path",
                        {{"write `\"path.stacc\" import` at the top level of the file"}});
      importFailed = true;
      return;
    }
    std::vector<Node> &nodes = frames.back().block.nodes;
    const std::string path = program.strings[nodes.back().index];
    nodes.pop_back();
    const std::optional<ImportedModule> module = context.import(path, token.span);
    if (!module) {
      importFailed = true;
      return;
    }
    context.scope.addImport(*module->scope);
    if (module->body)
      emit(NodeKind::Run, *module->body);
  }

  void openBracket() {
    if (frames.size() > maxNesting) {
      stop(token.span, fmt::format("brackets nest too deep: the limit is {}", maxNesting));
      return;
    }
    openBlocks += token.text == "[";
    frames.push_back({token, {}, liveLocals.size()});
  }

  void closeBracket() {
    if (frames.size() == 1) {
      stop(token.span, fmt::format("unmatched `{}`: no bracket is open", token.text));
      return;
    }
    Frame frame = std::move(frames.back());
    frames.pop_back();
    const Token &opener = frame.opener;
    if (token.text[0] != closerOf(opener)) {
      stop(token.span,
           fmt::format("unmatched `{}`: a `{}` must come first", token.text, closerOf(opener)),
           {{fmt::format("this `{}` is still open", opener.text), opener.span}});
      return;
    }

    for (; liveLocals.size() > frame.outerLocals; liveLocals.pop_back()) {
      localsBySpelling[program.locals[liveLocals.back().id]].pop_back();
      mentions.locals[liveLocals.back().mention].scopeEnd = token.span.offset;
    }
    const bool isBlock = opener.text == "[";
    openBlocks -= isBlock;
    const SourceSpan span{file, opener.span.offset, token.span.offset + 1 - opener.span.offset};
    frame.block.span = span;
    emit(isBlock ? NodeKind::Block : NodeKind::List, program.addBlock(std::move(frame.block)))
        .span = span;
  }

  ParsedSource finish() {
    Block &main = frames.back().block;
    main.span = {file, 0, token.span.offset};
    main.nodes.insert(main.nodes.begin(), prologue.begin(), prologue.end());
    ParsedSource parsed{{Status::Ready, program.addBlock(std::move(main))}};
    for (const LiveLocal &local : liveLocals)
      if (findLocal(program.locals[local.id]) == local.id)
        parsed.finalLocals.push_back(local.id);
    return parsed;
  }

  Node &emit(NodeKind kind, uint32_t index) {
    return frames.back().block.nodes.emplace_back(Node{kind, index, 0, nullptr, token.span});
  }

  static SourceSpan firstByte(SourceSpan span) { return {span.file, span.offset, 1}; }

  void unterminatedString() {
    // A missing quote turns strings into code and code into strings, up to the last one.
    std::vector<Note> notes;
    if (firstLongString.isValid())
      notes.push_back(suspectMissingQuote(firstLongString));
    unterminated(firstByte(token.span), "unterminated string: this `\"` has no closing `\"`",
                 notes);
  }

  /// The source ends inside something, which the next line at a prompt may yet close.
  void unterminated(SourceSpan span, std::string_view message,
                    const std::vector<Note> &notes = {}) {
    if (!context.atPrompt)
      return stop(span, message, notes);
    stopped = Status::Incomplete;
    for (const Frame &frame : frames)
      stillOpen += frame.opener.text;
    if (program.sources.text(span) == "|")
      stillOpen += "| ";
    // A string or a comment that is still open is the last token.
    stillOpen += token.text.substr(0, 1);
    stillOpen += ' ';
  }

  /// An error after which the rest of the source could only be misread.
  void stop(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {}) {
    diagnostics.error(span, message, notes);
    stopped = Status::Failed;
  }

  struct LiveLocal {
    LocalId id;
    /// An index into `mentions.locals`.
    size_t mention;
  };

  const ParseContext &context;
  Program &program;
  Diagnostics &diagnostics;
  Lexer lexer;
  uint32_t file;
  Token token;
  Token previous;

  std::vector<Frame> frames;
  size_t openBlocks = 0;
  std::vector<LiveLocal> liveLocals;
  /// The innermost last.
  std::unordered_map<std::string_view, std::vector<LocalId>> localsBySpelling;
  /// Binds anew the locals of earlier inputs that this one mentions.
  std::vector<Node> prologue;

  Mentions mentions;
  SourceSpan firstLongString;
  std::optional<Status> stopped;
  std::string stillOpen;
  /// Which words are undefined is then anybody's guess.
  bool importFailed = false;
};

} // namespace

ParsedSource parse(const ParseContext &context, uint32_t file) {
  return Parser(context, file).run();
}

} // namespace stacc::frontend::stacc_syntax
