#include "lib/repl/KeyBindings.h"

#include "lib/driver/Process.h"

#include <histedit.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <span>
#include <string>

namespace stacc::repl {
namespace {

struct Binding {
  const char *key;
  const char *command;
};

constexpr Binding controlKeys[] = {
    {"^I", "stacc-complete"},
    {"^R", "em-inc-search-prev"},
    {"^U", "vi-kill-line-prev"},
    {"^W", "ed-delete-prev-word"},
};
constexpr Binding escapeSequences[] = {
    {"\033[3~", "ed-delete-next-char"}, {"\033[1~", "ed-move-to-beg"},
    {"\033[4~", "ed-move-to-end"},      {"\033[1;5C", "em-next-word"},
    {"\033[1;5D", "ed-prev-word"},
};
constexpr Binding madeUpKeys[] = {{"^C", "stacc-cancel"}, {"\\237", "stacc-paste"}};

bool isVi(EditLine *state) {
  const wchar_t *style = L"";
  el_wget(state, EL_EDITOR, &style);
  return std::wstring_view(style) == L"vi";
}

void bindUsualKeys(EditLine *state) {
  for (const auto &[key, command] : controlKeys)
    el_set(state, EL_BIND, key, command, nullptr);
  for (const auto &[key, command] : escapeSequences) {
    // In vi, Escape enters the command mode, whose map is `-a`, and that gets the rest.
    if (isVi(state))
      el_set(state, EL_BIND, "-a", key + 1, command, nullptr);
    else
      el_set(state, EL_BIND, key, command, nullptr);
  }
}

std::string settingsPath() {
  if (const char *path = std::getenv("EDITRC"))
    return path;
  const char *home = std::getenv("HOME");
  return home ? std::string(home) + "/.editrc" : "";
}

/// `bind -e` and `bind -v` put every key back to libedit's default.
bool resetsKeys(std::span<const char *> words) {
  const std::string_view command = words.front();
  return (command == "bind" || command == "stacc:bind") &&
         std::ranges::any_of(words,
                             [](std::string_view word) { return word == "-e" || word == "-v"; });
}

/// As `el_source`, but our keys are bound again at each reset, so the user's later ones still win.
void readSettings(EditLine *state) {
  Tokenizer *tokenizer = tok_init(nullptr);
  if (!tokenizer)
    driver::failOutOfMemory();
  std::ifstream file(settingsPath());
  for (std::string line; std::getline(file >> std::ws, line); tok_reset(tokenizer)) {
    int count = 0;
    const char **words = nullptr;
    if (line.starts_with('#') || tok_str(tokenizer, line.c_str(), &count, &words) != 0 ||
        count == 0)
      continue;
    const bool wasVi = isVi(state);
    el_parse(state, count, words);
    if (isVi(state) != wasVi || resetsKeys({words, words + count}))
      bindUsualKeys(state);
  }
  tok_end(tokenizer);
}

} // namespace

void bindKeys(EditLine *state) {
  el_set(state, EL_EDITOR, "emacs");
  bindUsualKeys(state);
  readSettings(state);
  for (const auto &[key, command] : madeUpKeys) {
    el_set(state, EL_BIND, key, command, nullptr);
    el_set(state, EL_BIND, "-a", key, command, nullptr);
  }
}

} // namespace stacc::repl
