#include "lib/library/Index.h"

#include "lib/library/Folder.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace stacc::library {
namespace {

namespace fs = std::filesystem;

bool skipPrefix(std::string_view &text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

/// Removes all up to the next `end`, and that too.
std::string_view takeUntil(std::string_view &text, std::string_view end) {
  const std::string_view taken = text.substr(0, text.find(end));
  text.remove_prefix(taken.size());
  skipPrefix(text, end);
  return taken;
}

void addPiece(std::string &text, char separator, std::string_view piece) {
  if (!text.empty())
    text += separator;
  text += piece;
}

/// Reads the comment that opens a paragraph, and leaves the code.
Word takeComment(std::string_view &paragraph) {
  Word word;
  while (skipPrefix(paragraph, "-- ")) {
    std::string_view line = takeUntil(paragraph, "\n");
    if (skipPrefix(line, "  => "))
      addPiece(word.exampleOutput, '\n', line);
    else if (skipPrefix(line, "  "))
      addPiece(word.example, ' ', line);
    else
      addPiece(word.help, ' ', line);
  }
  return word;
}

Module readModule(const fs::path &file) {
  std::ostringstream stream;
  stream << std::ifstream(file).rdbuf();
  const std::string source = std::move(stream).str();

  Module module{std::string(modulePrefix) + file.stem().string(), {}, {}, describedWords(source)};
  for (std::string_view rest = source; skipPrefix(rest, "--");) {
    skipPrefix(rest, " ");
    addPiece(module.summary.empty() ? module.summary : module.description, '\n',
             takeUntil(rest, "\n"));
  }
  for (Word &word : module.words) {
    word.module = module.name;
    word.path = file;
  }
  return module;
}

std::vector<Module> readModules() {
  std::vector<Module> all;
  std::error_code error;
  for (fs::directory_iterator entry(folder(), error), end; entry != end; entry.increment(error))
    if (entry->path().extension() == moduleExtension)
      all.push_back(readModule(entry->path()));
  std::ranges::sort(all, {}, &Module::name);
  return all;
}

} // namespace

std::vector<Word> describedWords(std::string_view source) {
  std::vector<Word> words;
  uint32_t line = 1;
  const char *counted = source.data();
  for (takeUntil(source, "\n\n"); !source.empty();) {
    std::string_view code = takeUntil(source, "\n\n");
    Word word = takeComment(code);
    const size_t quote = code.rfind('\'');
    if (word.example.empty() || quote == std::string_view::npos || !skipPrefix(code, "[ "))
      continue;
    line += std::count(counted, code.begin(), '\n');
    counted = code.data();
    word.line = line;
    word.effect = code.substr(0, code.find(')') + 1);
    code.remove_prefix(code.rfind('\'') + 1);
    word.name = takeUntil(code, " ");
    words.push_back(std::move(word));
  }
  return words;
}

std::span<const Module> modules() {
  static const std::vector<Module> all = readModules();
  return all;
}

const Module *findModule(std::string_view name) {
  for (const Module &module : modules())
    if (module.name == name)
      return &module;
  return nullptr;
}

const Word *findWord(std::string_view name) {
  for (const Module &module : modules())
    for (const Word &word : module.words)
      if (word.name == name)
        return &word;
  return nullptr;
}

std::string adviseImport(const Word &word) {
  return "the library has `" + word.name + "`: write `\"" + word.module + "\" import` first";
}

} // namespace stacc::library
