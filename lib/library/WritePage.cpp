// stacc_library_page docs/library.md: rewrites all that follows the page's marker.
#include "lib/library/Index.h"

#include <fstream>
#include <iostream>

using namespace stacc::library;

namespace {

constexpr std::string_view marker = "<!-- The rest is made";

/// A cell of a table cannot hold a bar or a line break as it is.
void printCode(std::ostream &out, std::string_view code) {
  out << " `";
  for (const char &byte : code)
    out << (byte == '|' ? "\\|" : byte == '\n' ? "`<br>`" : std::string_view(&byte, 1));
  out << "` |";
}

void printWord(std::ostream &out, const Word &word) {
  out << '|';
  printCode(out, word.name);
  printCode(out, word.effect);
  out << ' ' << word.help << " |";
  printCode(out, word.example);
  printCode(out, word.exampleOutput);
  out << '\n';
}

void printModules(std::ostream &out) {
  out << "| module | holds |\n| --- | --- |\n";
  for (const Module &module : modules())
    out << "| [`" << module.name << "`](#std" << module.name.substr(module.name.find('/') + 1)
        << ") | " << module.summary << " |\n";
  for (const Module &module : modules()) {
    out << "\n## " << module.name << "\n\n" << module.summary << "\n\n";
    if (!module.description.empty())
      out << module.description << "\n\n";
    out << "| word | effect | meaning | example | prints |\n"
           "| --- | --- | --- | --- | --- |\n";
    for (const Word &word : module.words)
      printWord(out, word);
  }
}

} // namespace

int main(int argc, char **argv) {
  std::ifstream page(argc == 2 ? argv[1] : "");
  std::string kept;
  std::string line;
  while (!line.starts_with(marker) && std::getline(page, line))
    kept += line + '\n';
  if (!line.starts_with(marker) || modules().empty()) {
    std::cerr << "usage: stacc_library_page docs/library.md, from a build that has the modules\n";
    return 2;
  }
  std::ofstream out(argv[1]);
  printModules(out << kept << '\n');
  return out.flush() ? 0 : 1;
}
