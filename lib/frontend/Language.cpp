#include "lib/frontend/Language.h"

#include "lib/frontend/slang/SlangFrontend.h"
#include "lib/frontend/sofun/SofunFrontend.h"
#include "lib/frontend/stacc/StaccFrontend.h"
#include "lib/frontend/stacc/SyntaxHelp.h"
#include "lib/frontend/stacklang/StacklangFrontend.h"
#include "lib/frontend/zorth/ZorthFrontend.h"

#include <algorithm>
#include <cctype>

namespace stacc::frontend {
namespace {

constexpr Language table[] = {
    {.name = "stacc",
     .extension = ".stacc",
     .prompt = "stacc> ",
     .words = ast::coreWords,
     .makeFrontend = stacc_syntax::makeFrontend,
     .syntax = stacc_syntax::syntaxHelp,
     .hasLibrary = true},
    {.name = "stacklang",
     .extension = ".stacklang",
     .prompt = "stacklang> ",
     .words = stacklang::words,
     .makeFrontend = stacklang::makeFrontend,
     .failureRestoresNames = true},
    {.name = "zorth",
     .extension = ".zorth",
     .prompt = "zorth> ",
     .words = zorth::words,
     .makeFrontend = zorth::makeFrontend,
     .failureRestoresNames = true},
    {"sofun", ".fun", "sofun>: ", sofun::words, sofun::makeFrontend, true, sofun::commands},
    {"slang", ".slang", "slang> ", slang::words, slang::makeFrontend},
};

} // namespace

std::span<const Language> languages() { return table; }

const Language *findLanguage(std::string_view name) {
  const Language *found = std::ranges::find(table, name, &Language::name);
  return found == std::end(table) ? nullptr : found;
}

const Language &languageOfPath(std::string_view path) {
  // Some systems write names in capitals.
  std::string lowered(path);
  for (char &c : lowered)
    c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  for (const Language &language : table)
    if (lowered.ends_with(language.extension))
      return language;
  return table[0];
}

} // namespace stacc::frontend
