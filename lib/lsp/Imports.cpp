#include "lib/lsp/Imports.h"

#include "lib/frontend/stacc/Literals.h"
#include "lib/library/Folder.h"
#include "lib/support/Text.h"

#include <fmt/format.h>

#include <filesystem>

namespace stacc::lsp {
namespace {

bool startsImport(std::span<const Token> tokens) {
  return tokens.size() > 1 && tokens[0].kind == TokenKind::String && tokens[1].text == "import";
}

std::optional<uint32_t> findFile(Analysis &analysis, const std::string &path) {
  const std::string identity = identityOfPath(path);
  for (uint32_t file = 0; file < analysis.program().sources.size(); ++file)
    if (analysis.identityOf(file) == identity)
      return file;
  return std::nullopt;
}

} // namespace

std::vector<Import> importsOf(Analysis &analysis) {
  const std::filesystem::path self = isPath(analysis.identity()) ? analysis.identity() : "";
  Diagnostics ignored(analysis.program().sources);
  std::vector<Import> imports;
  for (std::span<const Token> rest = analysis.tokens(); !rest.empty(); rest = rest.subspan(1)) {
    if (!startsImport(rest))
      continue;
    const std::string written = frontend::stacc_syntax::readString(rest[0], ignored);
    std::optional<uint32_t> file = findFile(analysis, self.parent_path() / written);
    if (const std::optional<std::string> module = library::fileOfModule(written); module && !file)
      file = findFile(analysis, *module);
    if (file)
      imports.push_back({rest[0].span, *file});
  }
  return imports;
}

ImportSite::ImportSite(Analysis &analysis) {
  const std::vector<Token> &tokens = analysis.tokens();
  const Lines &lines = analysis.lines();
  const size_t firstCode = lines.lineAt(tokens.empty() ? SIZE_MAX : tokens[0].span.offset);
  // A comment that touches the first code is about that code, unless that is an import.
  size_t line = firstCode;
  const size_t top = analysis.text().starts_with("#!");
  const auto isBlank = [](std::string_view text) { return findNonSpace(text) == text.size(); };
  while (!startsImport(tokens) && line > top && !isBlank(lines.textOf(line - 1)))
    --line;
  start = lines.startOf(line);
  position = lines.positionOf(start);
  ending = analysis.lineEnd();
  if (!startsImport(tokens))
    ending += analysis.lineEnd();
}

std::string ImportSite::textFor(std::string_view module) const {
  return fmt::format("\"{}\" import{}", module, ending);
}

json::Value ImportSite::editFor(std::string_view module) const {
  return textEdit({position, position}, textFor(module));
}

} // namespace stacc::lsp
