// Reads lines from the terminal through libedit.
#pragma once

#include "lib/repl/History.h"
#include "lib/repl/Keyboard.h"

#include <cstdio>
#include <functional>
#include <span>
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
    /// With its line end. An input from the history may have several lines.
    std::string text;
  };

  /// Each language has a history of its own.
  Editor(std::string_view language, Completer completer);
  Editor(const Editor &) = delete;
  Editor &operator=(const Editor &) = delete;
  ~Editor();

  /// `continuesInput` says that the line belongs with the one before it in the history.
  Line read(std::string prompt, bool continuesInput);
  /// Forgets what was pasted or typed ahead.
  void dropWaitingText() { keyboard.dropWaiting(); }

private:
  static Editor &of(editline *state);

  void addCommands();
  int readCharacter(wchar_t &character);
  unsigned char complete();
  unsigned char insertPaste();
  std::optional<size_t> giveLineToProgram(std::span<char> into);
  void remember(const std::string &line, bool continuesInput);
  void sendToTerminal(std::string_view control) const;

  Completer completer;
  Keyboard keyboard;
  HistoryFile historyFile;
  std::FILE *output;
  bool takesControls;
  editline *state = nullptr;
  struct history *lines = nullptr;

  std::string prompt;
  bool isCancelled = false;
  /// Whether libedit has been given the key that inserts a paste, and has not acted on it yet.
  bool isPasteOffered = false;
};

} // namespace stacc::repl
