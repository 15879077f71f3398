#include "lib/frontend/stacc/UndefinedWords.h"

#include "lib/frontend/stacc/Declarations.h"
#include "lib/frontend/stacc/Hints.h"
#include "lib/frontend/stacc/Lexer.h"
#include "lib/frontend/stacc/SyntaxHelp.h"
#include "lib/library/Index.h"
#include "lib/sema/Undefined.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <unordered_set>

namespace stacc::frontend::stacc_syntax {
namespace {

class Reporter {
public:
  Reporter(const ast::Program &program, const FileScope &scope, const Mentions &mentions)
      : program(program), scope(scope), mentions(mentions) {}

  void run(Diagnostics &diagnostics) {
    for (const Mentions::Word &word : mentions.words)
      if (!scope.isDefined(word.name) && textOf(word.span) == ";")
        lastSemicolon = word.span.offset;

    for (const Mentions::Word &word : mentions.words) {
      const std::string_view spelling = textOf(word.span);
      if (diagnostics.isFull())
        return;
      if (scope.isDefined(word.name) || word.span.offset < explainedUpTo ||
          explained.contains(spelling))
        continue;
      if (const std::optional<std::string_view> form = formOfDeclaration(spelling))
        diagnostics.error(
            word.span,
            fmt::format("undefined word `{}`: it cannot declare anything here", spelling),
            {{fmt::format("write it just so, outside all brackets: `{}`", *form)}});
      else
        sema::reportUndefined(spelling, word.span, explain(word), diagnostics);
    }
  }

private:
  std::optional<Note> explain(const Mentions::Word &word) {
    const std::string_view spelling = textOf(word.span);
    if (std::optional<Note> note = explainMissingQuote(word))
      return note;
    if (std::optional<Note> note = explainDefinition(word))
      return note;
    if (std::optional<Note> note = explainScope(word))
      return note;

    const std::string_view text = program.sources.file(word.span.file).text;
    const std::optional<ForeignSyntax> foreign =
        recogniseForeignSyntax(spelling, text.substr(word.span.offset));
    if (const library::Word *offered = library::findWord(spelling))
      return Note{library::adviseImport(*offered) + (foreign ? "; " + foreign->hint : "")};
    if (foreign) {
      explainedUpTo = word.span.offset + foreign->size;
      return Note{foreign->hint};
    }

    const std::vector<std::string_view> known = wordsKnownAt(word.span);
    if (std::optional<std::string> hint = suggestSpace(spelling, known, Glued::NumberOrSign))
      return Note{*hint};
    if (std::optional<Note> note = sema::suggestSpelling(spelling, known))
      return note;
    if (std::optional<std::string> hint = suggestSpace(spelling, known, Glued::AnyWords))
      return Note{*hint};
    return std::nullopt;
  }

  /// A string that lacks its end runs on to the next one, whose text is then read as words.
  std::optional<Note> explainMissingQuote(const Mentions::Word &word) {
    const std::string_view before = textOf(word.previous);
    const size_t quote = program.sources.file(word.span.file).text.find('"', word.span.offset);
    if (!before.starts_with('"') || before.find('\n') == std::string_view::npos ||
        word.previous.offset + before.size() != word.span.offset || quote == std::string::npos)
      return std::nullopt;
    explainedUpTo = quote + 1;
    return suspectMissingQuote(word.previous);
  }

  /// A definition that is spelled wrongly is one fault, however often its word is used.
  std::optional<Note> explainDefinition(const Mentions::Word &word) {
    const std::string_view spelling = textOf(word.span);
    if (const FileScope::Quoted *glued = scope.findQuoted(std::string(spelling) + ':')) {
      explained.insert(spelling);
      return Note{"this ident takes in the `:`; put a space before it", glued->span};
    }

    const Token next =
        Lexer(program.sources, word.span.file, word.span.offset + word.span.length).next();
    const bool isForth =
        textOf(word.previous) == ":" && word.span.offset < lastSemicolon && next.text != ":";
    if (isForth || spelling == ";") {
      explained.insert({spelling, ";"});
      const std::string_view name = isForth ? spelling : "name";
      return Note{fmt::format("Forth's {} is written {}", quote(fmt::format(": {} ... ;", name)),
                              quote(fmt::format("[ ... ] '{} :", name)))};
    }

    if (startsLine(word.span) && (next.text == "=" || next.text == ":=")) {
      explained.insert({spelling, ":="});
      return Note{"the value comes first: " + quote(fmt::format("value '{} :", spelling))};
    }

    const bool endsInColon = spelling.size() > 1 && spelling.ends_with(':');
    if ((next.text != ":" && !endsInColon) || recogniseForeignQuote(spelling))
      return std::nullopt;
    const std::string_view name = spelling.substr(0, spelling.size() - (endsInColon ? 1 : 0));
    explained.insert(name);
    return Note{"to bind a name, quote it: " + quote(fmt::format("'{} :", name))};
  }

  /// The name exists, but not here.
  [[nodiscard]] std::optional<Note> explainScope(const Mentions::Word &word) const {
    const std::string_view spelling = textOf(word.span);
    const Mentions::Local *ended = nullptr;
    for (const Mentions::Local &local : mentions.locals)
      if (local.span.offset < word.span.offset && textOf(local.span) == spelling)
        ended = &local;
    if (ended)
      return Note{"this local ends with the brackets around it", ended->span};

    for (const FileScope *module : scope.importedScopes())
      if (const FileScope::Quoted *name = module->findQuoted(spelling))
        return Note{"a name that starts with `_` is private to its file", name->span};
    for (const FileScope *module : scope.importedScopes())
      for (const FileScope *indirect : module->importedScopes())
        if (const FileScope::Quoted *name = indirect->findQuoted(spelling))
          return Note{"imports are not passed on; import the file that binds it", name->span};
    return std::nullopt;
  }

  [[nodiscard]] std::vector<std::string_view> wordsKnownAt(SourceSpan span) const {
    std::vector<std::string_view> known;
    for (const Mentions::Local &local : mentions.locals)
      if (local.span.offset < span.offset && span.offset < local.scopeEnd)
        known.push_back(textOf(local.span));
    for (const ast::NameId name : scope.reachableNames())
      known.push_back(program.names[name].spelling);
    for (const ast::Builtin &builtin : ast::coreWords())
      if (!builtin.name.empty())
        known.push_back(builtin.name);
    for (const SyntaxHelp &syntax : syntaxHelp)
      if (std::isalpha(static_cast<unsigned char>(syntax.spellings.front())))
        known.push_back(syntax.spellings);
    return known;
  }

  [[nodiscard]] bool startsLine(SourceSpan span) const {
    const std::string_view before = textOf({span.file, 0, span.offset});
    const size_t last = before.find_last_not_of(" \t");
    return last == std::string_view::npos || before[last] == '\n';
  }

  [[nodiscard]] std::string_view textOf(SourceSpan span) const {
    return span.isValid() ? program.sources.text(span) : "";
  }

  const ast::Program &program;
  const FileScope &scope;
  const Mentions &mentions;
  uint32_t lastSemicolon = 0;
  /// Words that an earlier error accounts for, by spelling and by place.
  std::unordered_set<std::string_view> explained;
  size_t explainedUpTo = 0;
};

} // namespace

void reportUndefinedWords(const ast::Program &program, const FileScope &scope,
                          const Mentions &mentions, Diagnostics &diagnostics) {
  Reporter(program, scope, mentions).run(diagnostics);
}

} // namespace stacc::frontend::stacc_syntax
