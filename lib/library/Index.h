// What the library's modules offer, read from the comments in their source. Help, completion, hints
// and the manual all come from here, and a module exports exactly the words that are described.
//
// Blank lines cut a module into paragraphs. The first is a comment on the module. Any other
// describes a word if its comment has an example:
//
//   -- The help, which may take several lines.
//   --   an example, likewise
//   --   => a line that the example prints
//   [ ( the -- effect ) ... ] 'name :
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stacc::library {

struct Word {
  /// As it is imported: `std/text`.
  std::string module;
  std::string name;
  /// With its parentheses.
  std::string effect;
  std::string help;
  /// A program that needs no import but this word's module.
  std::string example;
  /// With no newline at its end.
  std::string exampleOutput;
  /// Where its definition starts.
  std::string path;
  uint32_t line = 0;
};

struct Module {
  std::string name;
  /// One line, and the Markdown that follows it.
  std::string summary;
  std::string description;
  std::vector<Word> words;
};

/// The words that a module's source describes. Their `module` and `path` are left empty.
std::vector<Word> describedWords(std::string_view source);

/// In order of name. They are read at the first call.
std::span<const Module> modules();
/// These two give null if there is none. No two modules have a word of the same name.
const Module *findModule(std::string_view name);
const Word *findWord(std::string_view name);

/// For a message to a program that uses the word, and lacks its module.
std::string adviseImport(const Word &word);

} // namespace stacc::library
