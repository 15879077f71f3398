#include "lib/repl/Describe.h"

#include "lib/library/Index.h"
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

/// Empty for what was typed at the prompt.
std::string describeOrigin(const ast::Program &program, SourceSpan span) {
  const SourceFile &file = program.sources.file(span.file);
  return file.onDisk
             ? fmt::format("  from {}:{}\n", file.path, rt::locate(file.text, span.offset).line)
             : "";
}

const ast::Block *blockOf(const ast::Program &program, rt::Value value) {
  return rt::tagOf(value) == rt::Tag::Block ? &program.blocks[rt::asClosure(value)->shape]
                                            : nullptr;
}

std::string describeValue(const ast::Program &program, rt::Value value) {
  const ast::Block *block = blockOf(program, value);
  if (block && block->declaration.isValid())
    return fmt::format("{}\n{}", program.sources.text(block->declaration),
                       describeOrigin(program, block->declaration));
  std::string text;
  appendValue(text, program, value, longestValue);
  text += '\n';
  if (!block || !block->span.isValid())
    return text;

  for (size_t i = 0; i < block->captures.size(); ++i) {
    std::string captured;
    appendValue(captured, program, rt::captures(*rt::asClosure(value))[i], longestCapture);
    text += fmt::format("  where {} is {}\n", program.locals[block->captures[i]], captured);
  }
  return text + describeOrigin(program, block->span);
}

/// Lines after the first line up with it.
std::string labelled(std::string_view label, std::string_view body) {
  std::string text = fmt::format("  {:9}", label);
  const std::string indent = '\n' + std::string(text.size(), ' ');
  for (const char byte : body)
    text += byte == '\n' ? std::string_view(indent) : std::string_view(&byte, 1);
  return text + '\n';
}

/// Of a built-in word, or one of the library.
template <typename Word>
std::string explain(const Word &word) {
  std::string text = fmt::format("{} {}\n{}", word.name, word.effect, asParagraph(word.help));
  if (!word.example.empty())
    text += labelled("example:", word.example);
  if (!word.exampleOutput.empty())
    text += labelled("prints:", word.exampleOutput);
  return text;
}

std::string describeModule(const library::Module &module) {
  std::vector<std::string> names;
  names.reserve(module.words.size());
  for (const library::Word &word : module.words)
    names.push_back(word.name);
  return fmt::format("\"{}\" import\n{}{}", module.name, asParagraph(module.summary),
                     inColumns(sortedOnce(std::move(names))));
}

std::optional<std::string> describeInLibrary(std::string_view name) {
  if (const library::Word *word = library::findWord(name))
    return explain(*word) + labelled("needs:", fmt::format("\"{}\" import", word->module));
  if (name.size() > 2 && name.starts_with('"') && name.ends_with('"'))
    name = name.substr(1, name.size() - 2);
  if (const library::Module *module = library::findModule(name))
    return describeModule(*module);
  return std::nullopt;
}

bool isFromLibrary(const ast::Program &program, rt::Value value, std::string_view name) {
  const ast::Block *block = blockOf(program, value);
  const library::Word *word = block && block->span.isValid() ? library::findWord(name) : nullptr;
  return word && program.sources.file(block->span.file).path == word->path;
}

} // namespace

std::optional<std::string> explainWord(const Session &session, std::string_view name) {
  const std::optional<rt::Value> value = session.lookUp(name);
  if (value && isFromLibrary(session.program(), *value, name))
    return explain(*library::findWord(name));
  return describeWord(session, name);
}

std::optional<std::string> describeWord(const Session &session, std::string_view name) {
  if (const std::optional<rt::Value> value = session.lookUp(name))
    return describeValue(session.program(), *value);
  for (const ast::Builtin &word : session.language().words())
    if (word.name == name)
      return explain(word);
  for (const frontend::SyntaxHelp &syntax : session.language().syntax)
    if (fmt::format(" {} ", syntax.spellings).find(fmt::format(" {} ", name)) != std::string::npos)
      return fmt::format("{}\n{}", syntax.form, asParagraph(syntax.help));
  return session.language().hasLibrary ? describeInLibrary(name) : std::nullopt;
}

std::string describeAllWords(const Session &session) {
  std::string text = "Built in:\n" + inColumns(sortedOnce(builtinWords(session)));
  if (const std::vector<std::string> modules = moduleNames(session); !modules.empty())
    text += "\nModules to import:\n" + inColumns(modules);
  if (const std::vector<std::string> bound = sortedOnce(boundWords(session)); !bound.empty())
    text += "\nBound:\n" + inColumns(bound);
  return text;
}

std::vector<std::string> knownWords(const Session &session) {
  std::vector<std::string> words = builtinWords(session);
  std::ranges::move(boundWords(session), std::back_inserter(words));
  return sortedOnce(std::move(words));
}

std::vector<std::string> moduleNames(const Session &session) {
  std::vector<std::string> names;
  if (session.language().hasLibrary)
    for (const library::Module &module : library::modules())
      names.push_back(module.name);
  return names;
}

std::vector<std::string> libraryWords(const Session &session) {
  std::vector<std::string> words;
  if (session.language().hasLibrary)
    for (const library::Module &module : library::modules())
      for (const library::Word &word : module.words)
        words.push_back(word.name);
  return sortedOnce(std::move(words));
}

std::vector<std::string> helpTopics(const Session &session) {
  std::vector<std::string> topics = knownWords(session);
  std::ranges::move(libraryWords(session), std::back_inserter(topics));
  std::ranges::move(moduleNames(session), std::back_inserter(topics));
  return sortedOnce(std::move(topics));
}

} // namespace stacc::repl
