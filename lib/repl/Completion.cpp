#include "lib/repl/Completion.h"

#include "lib/repl/Commands.h"
#include "lib/repl/Describe.h"

#include <algorithm>
#include <filesystem>

namespace stacc::repl {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view spaces = " \t";
/// What may stand before a name with no space between, in one language or another.
constexpr std::string_view openers = "[]{}'/";

Completions matching(std::string_view stem, std::vector<std::string> words) {
  std::erase_if(words, [&](const std::string &word) { return !word.starts_with(stem); });
  return {stem.size(), std::move(words)};
}

Completions completePath(std::string_view path) {
  const size_t cut = path.rfind('/') + 1;
  const std::string_view stem = path.substr(cut);
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(cut == 0 ? "." : pathOf(path.substr(0, cut)), error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    std::error_code ignored;
    if (!name.starts_with('.') || !stem.empty())
      names.push_back(entry->is_directory(ignored) ? name + '/' : name);
  }
  std::ranges::sort(names);
  Completions found = matching(stem, std::move(names));
  found.endsWord = false;
  return found;
}

Completions completeCommand(const frontend::Language &language, std::string_view stem) {
  std::vector<std::string> names;
  for (const frontend::PromptCommand &command : commandsOf(language))
    names.emplace_back(command.name);
  return matching(stem, std::move(names));
}

Completions completeWord(const Session &session, std::string_view stem) {
  const std::vector<std::string> words = knownWords(session);
  for (;;) {
    Completions found = matching(stem, words);
    const size_t opener = stem.find_first_of(openers);
    if (!found.words.empty() || opener == std::string_view::npos)
      return found;
    stem.remove_prefix(opener + 1);
  }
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
  const auto command = findCommand(session.language(), line.substr(0, firstSpace));
  if (command && command->operand == "FILE")
    return completePath(withoutIndent(line.substr(firstSpace)));
  const std::string_view stem = line.substr(line.find_last_of(spaces) + 1);
  return stem.empty() ? Completions() : completeWord(session, stem);
}

} // namespace stacc::repl
