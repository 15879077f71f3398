// One source read as a program, with its imports, and what is known of it. Nothing is run.
#pragma once

#include "lib/frontend/Language.h"
#include "lib/frontend/stacc/Lexer.h"
#include "lib/lsp/Documents.h"
#include "lib/lsp/Lines.h"
#include "lib/sema/Checker.h"
#include "lib/sema/Symbols.h"

namespace stacc::lsp {

using frontend::stacc_syntax::Token;
using frontend::stacc_syntax::TokenKind;

/// Texts to read in place of sources, by identity.
using Drafts = std::map<std::string, std::string>;

/// It parses at once, and works the rest out when that is first asked for.
class Analysis {
public:
  /// The index of the source itself among those of the program.
  static constexpr uint32_t mainFile = 0;

  Analysis(const Documents &documents, std::string identity, Drafts drafts = {});
  Analysis(const Analysis &) = delete;
  Analysis &operator=(const Analysis &) = delete;

  /// Whether every source that it read, or looked for, is still as it was.
  [[nodiscard]] bool isCurrent() const;
  /// Whether there is a tree of Stacc. If not, ask only for its messages, or its symbols.
  [[nodiscard]] bool hasTree() const { return parsed && &language == frontend::languages().data(); }

  [[nodiscard]] const std::string &identity() const { return mainIdentity; }
  [[nodiscard]] const ast::Program &program() const { return tree; }
  [[nodiscard]] std::string_view text() const { return tree.sources.file(mainFile).text; }
  [[nodiscard]] std::vector<frontend::VisibleName> visibleNames() const {
    return frontend->visibleNames();
  }
  /// The line end that new text should have.
  [[nodiscard]] std::string_view lineEnd() const;
  [[nodiscard]] size_t parseErrorCount() const { return parseErrors; }

  const std::vector<Message> &messages();
  const sema::Inspection &inspection();
  const sema::Symbols &symbols();
  /// The name under a cursor in the source itself, which may be on its `'` or just after it.
  const sema::Occurrence *occurrenceAt(uint32_t offset);
  /// Those of the source itself.
  const std::vector<Token> &tokens();
  /// The token that holds the offset or else ends there, or null.
  const Token *tokenAt(uint32_t offset);

  const Lines &lines(uint32_t file = mainFile) { return linesOf(tree.sources.file(file)); }
  const std::string &identityOf(uint32_t file) { return factsOf(tree.sources.file(file)).identity; }
  Range rangeOf(SourceSpan span) { return lines(span.file).rangeOf(span.offset, span.length); }
  Location locate(SourceSpan span) { return locate(tree.sources.file(span.file), span); }
  /// The source is one of the program's, or of a message's.
  Location locate(const SourceFile &source, SourceSpan span);

private:
  struct SourceFacts {
    std::string identity;
    std::string uri;
    std::optional<Lines> lines = {};
  };

  const std::string *findText(const std::string &identity);
  SourceFacts &factsOf(const SourceFile &source);
  const Lines &linesOf(const SourceFile &source);

  const Documents &documents;
  std::string mainIdentity;
  Drafts drafts;
  std::map<std::string, Stamp> stamps;

  const frontend::Language &language;
  ast::Program tree;
  Diagnostics diagnostics;
  std::unique_ptr<frontend::Frontend> frontend;
  frontend::ParseResult parsed;
  size_t parseErrors = 0;

  std::optional<sema::Inspection> inspected;
  std::optional<std::vector<Message>> allMessages;
  std::optional<sema::Symbols> allSymbols;
  std::optional<std::vector<Token>> allTokens;
  std::map<const SourceFile *, SourceFacts> sourceFacts;
};

} // namespace stacc::lsp
