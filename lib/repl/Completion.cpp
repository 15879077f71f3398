#include "lib/repl/Completion.h"

#include "lib/library/Folder.h"
#include "lib/repl/Commands.h"
#include "lib/repl/Describe.h"

#include <algorithm>
#include <filesystem>

namespace stacc::repl {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view spaces = " \t\n";
/// What may stand before a name with no space between, in one language or another.
constexpr std::string_view openers = "[]{}'/";

Completions matching(std::string_view stem, std::vector<std::string> words) {
  std::erase_if(words, [&](const std::string &word) { return !word.starts_with(stem); });
  return {stem.size(), std::move(words)};
}

/// Sorted, with a slash after each folder's name. Hidden files are left out unless `stem` has
/// begun.
std::vector<std::string> namesIn(const std::string &folder, std::string_view stem) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    std::error_code ignored;
    if (!name.starts_with('.') || !stem.empty())
      names.push_back(entry->is_directory(ignored) ? name + '/' : name);
  }
  std::ranges::sort(names);
  return names;
}

Completions matchingNames(std::string_view stem, std::vector<std::string> names) {
  Completions found = matching(stem, std::move(names));
  found.endsWord = false;
  return found;
}

Completions completePath(std::string_view path) {
  const size_t cut = path.rfind('/') + 1;
  return matchingNames(path.substr(cut), namesIn(pathOf(path.substr(0, cut)), path.substr(cut)));
}

/// What follows the opening quote, if the line ends inside a string.
std::optional<std::string_view> openString(std::string_view line) {
  std::optional<std::string_view> text;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"')
      text = text ? std::nullopt : std::optional(line.substr(i + 1));
    else if (line[i] == '\\' && text)
      ++i;
  }
  return text;
}

std::string escaped(std::string_view name) {
  std::string text;
  for (const char byte : name) {
    if (byte == '"' || byte == '\\' || byte == '\n')
      text += '\\';
    text += byte == '\n' ? 'n' : byte;
  }
  return text;
}

std::string unescaped(std::string_view text) {
  std::string name;
  for (size_t i = 0; i < text.size(); ++i) {
    const bool isEscape = text[i] == '\\' && i + 1 < text.size();
    i += isEscape ? 1 : 0;
    name += isEscape && text[i] == 'n' ? '\n' : text[i];
  }
  return name;
}

Completions completeString(std::string_view text) {
  const size_t cut = text.rfind('/') + 1;
  const std::string folder = unescaped(text.substr(0, cut));
  const std::string_view stem = text.substr(cut);
  std::vector<std::string> names = namesIn(folder, stem);
  if (names.empty() && folder == library::modulePrefix) {
    names = namesIn(library::folder(), stem);
    for (std::string &name : names)
      name = fs::path(name).stem();
  }
  for (std::string &name : names)
    name = escaped(name);
  return matchingNames(stem, std::move(names));
}

Completions completeCommand(const frontend::Language &language, std::string_view stem) {
  std::vector<std::string> names;
  for (const frontend::PromptCommand &command : commandsOf(language))
    names.emplace_back(command.name);
  return matching(stem, std::move(names));
}

Completions completeAmong(const std::vector<std::string> &words, std::string_view stem) {
  for (;;) {
    Completions found = matching(stem, words);
    const size_t opener = stem.find_first_of(openers);
    if (!found.words.empty() || opener == std::string_view::npos)
      return found;
    stem.remove_prefix(opener + 1);
  }
}

/// Words that are yet to be imported get in the way of none that can be used at once.
Completions completeWord(const Session &session, std::string_view stem) {
  const Completions known = completeAmong(knownWords(session), stem);
  return known.words.empty() ? completeAmong(libraryWords(session), stem) : known;
}

std::string_view withoutIndent(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(spaces), text.size()));
}

} // namespace

Completions complete(const Session &session, std::string_view line) {
  line = withoutIndent(line);
  const size_t firstSpace = line.find_first_of(spaces);
  if (firstSpace == std::string_view::npos && line.starts_with(':'))
    return completeCommand(session.language(), line);
  if (const std::optional<std::string_view> text = openString(line))
    return completeString(*text);
  const auto command = findCommand(session.language(), line.substr(0, firstSpace));
  if (command && command->operand == "FILE")
    return completePath(withoutIndent(line.substr(firstSpace)));
  const std::string_view stem = line.substr(line.find_last_of(spaces) + 1);
  if (stem.empty())
    return {};
  if (command && command->name == ":help")
    return completeAmong(helpTopics(session), stem);
  return completeWord(session, stem);
}

} // namespace stacc::repl
