#include "lib/repl/Describe.h"

#include "lib/repl/Terminal.h"
#include "runtime/host/Host.h"
#include "runtime/values/Value.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace stacc::repl {
namespace {

/// In bytes.
constexpr size_t longestValue = 2000;
constexpr size_t longestCapture = 60;

std::vector<std::string> sortedOnce(std::vector<std::string> words) {
  std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

std::vector<std::string> builtinWords(const Session &session) {
  std::vector<std::string> words;
  for (const ast::Builtin &word : session.language().words())
    if (!word.name.empty())
      words.emplace_back(word.name);
  // A keyword such as `import` is listed and completed as a word is.
  for (const frontend::SyntaxHelp &syntax : session.language().syntax)
    if (std::isalpha(static_cast<unsigned char>(syntax.spellings.front())))
      words.emplace_back(syntax.spellings);
  return words;
}

std::vector<std::string> boundWords(const Session &session) {
  std::vector<std::string> words;
  for (frontend::VisibleName &name : session.boundNames())
    words.push_back(std::move(name.spelling));
  return words;
}

/// As `rt::show`, except that a block is spelled as the code that made it. `limit` also bounds how
/// deep this recurses.
void appendValue(std::string &out, const ast::Program &program, rt::Value value, size_t limit) {
  if (rt::tagOf(value) == rt::Tag::Block && out.size() < longestValue && limit > 0) {
    const rt::Closure &closure = *rt::asClosure(value);
    const bool isCurried = closure.shape == ast::Program::curriedBlock;
    if (isCurried || closure.shape == ast::Program::composedBlock) {
      for (const rt::Value part : rt::captures(closure)) {
        appendValue(out, program, part, std::min(limit - 1, longestCapture));
        out += ' ';
      }
      out += isCurried ? "curry" : "compose";
      return;
    }
    if (const SourceSpan span = program.blocks[closure.shape].span; span.isValid()) {
      out += program.sources.text(span);
      return;
    }
  }
  rt::Buffer text;
  rt::show(text, value, limit);
  out += text.view();
}

std::string describeValue(const ast::Program &program, rt::Value value) {
  std::string text;
  appendValue(text, program, value, longestValue);
  text += '\n';
  if (rt::tagOf(value) != rt::Tag::Block)
    return text;

  const rt::Closure &closure = *rt::asClosure(value);
  const ast::Block &block = program.blocks[closure.shape];
  if (!block.span.isValid())
    return text;
  for (size_t i = 0; i < block.captures.size(); ++i) {
    std::string captured;
    appendValue(captured, program, rt::captures(closure)[i], longestCapture);
    text += fmt::format("  where {} is {}\n", program.locals[block.captures[i]], captured);
  }
  const SourceFile &file = program.sources.file(block.span.file);
  if (file.onDisk)
    text += fmt::format("  from {}:{}\n", file.path, rt::locate(file.text, block.span.offset).line);
  return text;
}

/// Lines after the first line up with it.
std::string labelled(std::string_view label, std::string_view body) {
  std::string text = fmt::format("  {:9}", label);
  const std::string indent = '\n' + std::string(text.size(), ' ');
  for (const char byte : body)
    text += byte == '\n' ? std::string_view(indent) : std::string_view(&byte, 1);
  return text + '\n';
}

std::string describeBuiltin(const ast::Builtin &word) {
  std::string text = fmt::format("{} {}\n{}", word.name, word.effect, asParagraph(word.help));
  if (!word.example.empty())
    text += labelled("example:", word.example);
  if (!word.exampleOutput.empty())
    text += labelled("prints:", word.exampleOutput);
  return text;
}

} // namespace

std::optional<std::string> describeWord(const Session &session, std::string_view name) {
  if (const std::optional<rt::Value> value = session.lookUp(name))
    return describeValue(session.program(), *value);
  for (const ast::Builtin &word : session.language().words())
    if (word.name == name)
      return describeBuiltin(word);
  for (const frontend::SyntaxHelp &syntax : session.language().syntax)
    if (fmt::format(" {} ", syntax.spellings).find(fmt::format(" {} ", name)) != std::string::npos)
      return fmt::format("{}\n{}", syntax.form, asParagraph(syntax.help));
  return std::nullopt;
}

std::string describeAllWords(const Session &session) {
  std::string text = "Built in:\n" + inColumns(sortedOnce(builtinWords(session)));
  if (const std::vector<std::string> bound = sortedOnce(boundWords(session)); !bound.empty())
    text += "\nBound:\n" + inColumns(bound);
  return text;
}

std::vector<std::string> knownWords(const Session &session) {
  std::vector<std::string> words = builtinWords(session);
  std::ranges::move(boundWords(session), std::back_inserter(words));
  return sortedOnce(std::move(words));
}

} // namespace stacc::repl
