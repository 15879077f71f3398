#include "lib/frontend/stacc/Parser.h"

#include "lib/frontend/stacc/Brackets.h"
#include "lib/frontend/stacc/BuiltinWords.h"
#include "lib/frontend/stacc/Declarations.h"
#include "lib/frontend/stacc/Hints.h"
#include "lib/frontend/stacc/Lexer.h"
#include "lib/frontend/stacc/Literals.h"
#include "lib/frontend/stacc/UndefinedWords.h"

#include <fmt/format.h>

#include <algorithm>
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
      : context(context), options(context.options), program(context.program),
        diagnostics(context.diagnostics), lexer(program.sources, file), file(file) {}

  /// Reads the whole source, and leaves its top level open.
  void read() {
    if (options.recovers) {
      lexer.beTolerant();
      unclosed = findUnclosedBrackets(lexer, program.sources.file(file).text);
    }
    frames.emplace_back();
    for (advance(); !stopped; advance()) {
      closeUnclosedBrackets();
      if (token.kind == TokenKind::End)
        break;
      parseToken();
    }
    while (!stopped && frames.size() > 1) {
      reportUnclosed(blame(frames.back().opener));
      if (options.recovers)
        closeDamagedFrame();
    }
  }

  /// Settles what the words mean, once the source is read.
  ParsedSource finish() {
    if (stopped == Status::Incomplete)
      return {{Status::Incomplete, 0, stillOpen}};
    if (stopped || (importFailed && !options.recovers))
      return {{Status::Failed}};

    Block &top = frames.back().block;
    top.span = {file, 0, token.span.offset};
    top.nodes.insert(top.nodes.begin(), prologue.begin(), prologue.end());
    const BlockId main = blocks.emplace_back(program.addBlock(std::move(top)));

    noteIdentUses(program, blocks, context.scope);
    const Declarations declared = expandDeclarations(program, main, context.scope, diagnostics);
    settleBuiltinWords(program, blocks, context.scope, declared.checkedFrom);
    std::erase_if(mentions.words,
                  [&](const Mentions::Word &word) { return declared.words.contains(word.span); });
    if (!importFailed)
      reportUndefinedWords(program, context.scope, mentions, diagnostics);

    ParsedSource parsed{{Status::Ready, main}};
    for (const LiveLocal &local : liveLocals)
      if (findLocal(program.locals[local.id]) == local.id)
        parsed.finalLocals.push_back(local.id);
    return parsed;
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
      emit(NodeKind::String, program.addString(""));
      emitUnknownCode();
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

    const bool mayComeLater = options.atPrompt && openBlocks > 0;
    if (!mayComeLater && !context.scope.isDefined(name))
      mentions.words.push_back({name, token.span, previous.span});
  }

  void parseLocals() {
    const Token bar = token;
    const Lexer afterBar = lexer;
    std::vector<Token> pattern;
    size_t depth = 0;
    for (advance(); token.text != "|"; advance()) {
      if (token.kind != TokenKind::Word && token.text != "{" && (token.text != "}" || depth == 0))
        break;
      depth += (token.text == "{") - (token.text == "}");
      pattern.push_back(token);
    }
    if (token.text != "|" || depth > 0) {
      unterminatedLocals(bar.span, depth);
      if (!options.recovers)
        return;
      lexer = afterBar;
      token = bar;
      pattern = readRestOfNames();
    }
    bindPattern(pattern, {file, bar.span.offset, endOf(token) - bar.span.offset});
  }

  /// `depth` counts the braces that are open.
  void unterminatedLocals(SourceSpan bar, size_t depth) {
    constexpr std::string_view message = "unterminated locals: this `|` has no closing `|`";
    if (token.text == "|")
      stop(token.span, "unterminated pattern: a `}` must come before this `|`");
    else if (token.kind == TokenKind::End || token.kind == TokenKind::UnterminatedComment)
      unterminated(bar, message, {}, "| " + std::string(depth, '{'));
    else
      stop(bar, message,
           {{"only names and `{ }` may stand between the bars, with spaces around them"}});
  }

  /// The words that follow on this line.
  std::vector<Token> readRestOfNames() {
    std::vector<Token> names;
    for (Lexer ahead = lexer;; lexer = ahead) {
      const Token next = ahead.next();
      const SourceSpan gap{file, endOf(token), next.span.offset - endOf(token)};
      if (next.kind != TokenKind::Word || next.text == "|" ||
          program.sources.text(gap).find('\n') != std::string_view::npos)
        return names;
      token = names.emplace_back(next);
    }
  }

  /// The last part of a pattern takes the top of the stack, so its nodes run from right to left.
  void bindPattern(std::span<const Token> pattern, SourceSpan span) {
    std::vector<Node> steps;
    // The steps that unpack the open braces.
    std::vector<Node> open;
    for (const Token &part : pattern) {
      if (!open.empty() && part.kind != TokenKind::Close)
        ++open.back().bits;
      if (part.kind == TokenKind::Open) {
        open.push_back({NodeKind::Unpack, 0, 0, nullptr, part.span});
      } else if (part.kind == TokenKind::Close) {
        open.back().span.length = endOf(part) - open.back().span.offset;
        steps.push_back(open.back());
        open.pop_back();
      } else {
        const LocalId id = declareLocal(part);
        if (steps.empty() || steps.back().kind != NodeKind::BindLocals)
          steps.push_back({NodeKind::BindLocals, id, 0, nullptr, span});
        ++steps.back().bits;
      }
    }
    std::vector<Node> &nodes = frames.back().block.nodes;
    nodes.insert(nodes.end(), steps.rbegin(), steps.rend());
  }

  LocalId declareLocal(const Token &name) {
    if (readNumber(name.text) || isIdent(name.text))
      diagnostics.error(name.span,
                        fmt::format("`|` expects the name of a local, found {}", quote(name.text)));
    const LocalId id = program.addLocal(std::string(name.text), name.span);
    localsBySpelling[name.text].push_back(id);
    liveLocals.push_back({id, mentions.locals.size()});
    mentions.locals.push_back({name.span});
    return id;
  }

  std::optional<LocalId> findLocal(std::string_view spelling) {
    const auto found = localsBySpelling.find(spelling);
    if (found != localsBySpelling.end() && !found->second.empty())
      return found->second.back();
    if (!options.earlierLocals)
      return std::nullopt;
    const auto earlier = options.earlierLocals->find(spelling);
    if (earlier == options.earlierLocals->end())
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
      return emitUnknownCode();
    }
    std::vector<Node> &nodes = frames.back().block.nodes;
    const std::string path = program.strings[nodes.back().index];
    nodes.pop_back();
    const std::optional<ImportedModule> module = context.import(path, token.span);
    if (!module) {
      importFailed = true;
      return emitUnknownCode();
    }
    context.scope.addImport(*module->scope);
    if (module->body)
      emit(NodeKind::Run, *module->body);
  }

  void openBracket() {
    if (frames.size() > maxNesting) {
      stop(token.span, fmt::format("brackets nest too deep: the limit is {}", maxNesting));
      stopped = Status::Failed;
      return;
    }
    openBlocks += token.text == "[";
    frames.push_back({token, {}, liveLocals.size()});
  }

  void closeBracket() {
    if (frames.size() == 1)
      return stop(token.span, fmt::format("unmatched `{}`: no bracket is open", token.text));
    const Token &opener = frames.back().opener;
    if (token.text[0] == closerOf(opener))
      return closeFrame(endOf(token));
    stop(token.span,
         fmt::format("unmatched `{}`: a `{}` must come first", token.text, closerOf(opener)),
         {{fmt::format("this `{}` is still open", opener.text), blame(opener).opener.span}});
  }

  void closeFrame(uint32_t end) {
    Frame frame = std::move(frames.back());
    frames.pop_back();
    for (; liveLocals.size() > frame.outerLocals; liveLocals.pop_back()) {
      localsBySpelling[program.locals[liveLocals.back().id]].pop_back();
      mentions.locals[liveLocals.back().mention].scopeEnd = end;
    }
    const bool isBlock = frame.opener.text == "[";
    openBlocks -= isBlock;
    const SourceSpan span{file, frame.opener.span.offset, end - frame.opener.span.offset};
    frame.block.span = span;
    blocks.push_back(program.addBlock(std::move(frame.block)));
    emit(isBlock ? NodeKind::Block : NodeKind::List, blocks.back()).span = span;
  }

  /// Closes those that are best closed before the token at hand.
  void closeUnclosedBrackets() {
    for (; nextUnclosed < unclosed.size() && unclosed[nextUnclosed].closeAt <= token.span.offset;
         ++nextUnclosed) {
      if (unclosed[nextUnclosed].opener.span != frames.back().opener.span)
        continue;
      reportUnclosed(unclosed[nextUnclosed]);
      closeDamagedFrame();
    }
  }

  /// The closer is a guess, so neither the stack inside nor the one after it is known.
  void closeDamagedFrame() {
    emitUnknownCode();
    closeFrame(token.span.offset);
    if (!isIdent(token.text))
      emitUnknownCode();
  }

  /// The bracket that most likely lacks its closer, given one that is left open.
  [[nodiscard]] UnclosedBracket blame(const Token &opener) const {
    const bool isIncomplete = options.atPrompt && token.kind == TokenKind::End;
    if (!options.recovers && !isIncomplete)
      for (const UnclosedBracket &bracket :
           findUnclosedBrackets(Lexer(program.sources, file), program.sources.file(file).text))
        if (bracket.opener.text == opener.text && bracket.closeAt <= token.span.offset)
          return bracket;
    return {opener, token.span.offset, {}};
  }

  void reportUnclosed(const UnclosedBracket &bracket) {
    const Token &opener = bracket.opener;
    std::vector<Note> notes;
    if (bracket.outdented.isValid())
      notes.push_back({"by the indentation, it ends before this line", bracket.outdented});
    unterminated(opener.span,
                 fmt::format("unterminated {}: this `{}` has no `{}`",
                             opener.text == "[" ? "block" : "list", opener.text, closerOf(opener)),
                 notes);
  }

  /// Stands for what could not be read: the checker assumes nothing of the stack after it.
  void emitUnknownCode() {
    if (options.recovers)
      emit(NodeKind::Word, context.scope.mention("")).span = {};
  }

  Node &emit(NodeKind kind, uint32_t index) {
    return frames.back().block.nodes.emplace_back(Node{kind, index, 0, nullptr, token.span});
  }

  static uint32_t endOf(const Token &last) { return last.span.offset + last.span.length; }
  static SourceSpan firstByte(SourceSpan span) { return {span.file, span.offset, 1}; }

  void unterminatedString() {
    // A missing quote turns strings into code and code into strings, up to the last one.
    std::vector<Note> notes;
    if (firstLongString.isValid() && !options.recovers)
      notes.push_back(suspectMissingQuote(firstLongString));
    unterminated(firstByte(token.span), "unterminated string: this `\"` has no closing `\"`",
                 notes);
  }

  /// The source ends inside something, which the next line at a prompt may yet close.
  void unterminated(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {},
                    std::string_view openLocals = "") {
    if (!options.atPrompt)
      return stop(span, message, notes);
    stopped = Status::Incomplete;
    for (const Frame &frame : frames)
      stillOpen += frame.opener.text;
    stillOpen += openLocals;
    // A string or a comment that is still open is the last token.
    stillOpen += token.text.substr(0, 1);
    stillOpen += ' ';
  }

  /// An error after which the rest of the source could only be misread.
  void stop(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {}) {
    diagnostics.error(span, message, notes);
    if (!options.recovers)
      stopped = Status::Failed;
  }

  struct LiveLocal {
    LocalId id;
    /// An index into `mentions.locals`.
    size_t mention;
  };

  const ParseContext &context;
  const ParseOptions &options;
  Program &program;
  Diagnostics &diagnostics;
  Lexer lexer;
  uint32_t file;
  Token token;
  Token previous;

  std::vector<Frame> frames;
  size_t openBlocks = 0;
  /// Those that are written in this source, as they close.
  std::vector<BlockId> blocks;
  /// Known beforehand only if the parser recovers.
  std::vector<UnclosedBracket> unclosed;
  size_t nextUnclosed = 0;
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
  Parser parser(context, file);
  parser.read();
  return parser.finish();
}

bool checkSyntax(Program &program, uint32_t file, Diagnostics &diagnostics) {
  const Program::Mark start = program.mark();
  const size_t earlierErrors = diagnostics.errorCount();
  FileScope scope(program);
  const FileScope empty(program);
  const auto importNothing = [&](const std::string &, SourceSpan) {
    return ImportedModule{&empty, std::nullopt};
  };
  Parser({program, diagnostics, scope, importNothing}, file).read();
  program.rollBack(start);
  return diagnostics.errorCount() == earlierErrors;
}

} // namespace stacc::frontend::stacc_syntax
