// Reads lines from the terminal through libedit.
#pragma once

#include "lib/repl/History.h"
#include "lib/repl/Keyboard.h"

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace stacc::repl {

struct Completions {
  /// How many bytes of each word are there already.
  size_t typed = 0;
  std::vector<std::string> words;
  /// Whether a space should follow a word that is complete.
  bool endsWord = true;
};

class Editor {
public:
  /// Takes the line up to the cursor.
  using Completer = std::function<Completions(std::string_view)>;

  enum class Status : uint8_t { Entered, Cancelled, Ended };
  struct Line {
    Status status;
    /// With its line end.
    std::string text;
  };

  /// Each language has a history of its own.
  Editor(std::string_view language, Completer completer);
  Editor(const Editor &) = delete;
  Editor &operator=(const Editor &) = delete;
  ~Editor();

  Line read(std::string prompt);
  /// Forgets the lines of a paste that are still to come.
  void dropPastedText() { keyboard.dropPaste(); }

private:
  static Editor &of(editline *state);

  void bindKeys();
  int readCharacter(wchar_t &character);
  unsigned char complete();
  void remember(const std::string &line);
  void sendToTerminal(const char *control) const;

  Completer completer;
  Keyboard keyboard;
  HistoryFile historyFile;
  std::FILE *output;
  bool takesControls;
  editline *state = nullptr;
  struct history *lines = nullptr;

  std::string prompt;
  bool isCancelled = false;
};

} // namespace stacc::repl
