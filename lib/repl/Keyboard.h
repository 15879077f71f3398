// The characters that are typed or pasted at the terminal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace stacc::repl {

/// It takes from standard input only what it hands on, or a paste, so that a program can read what
/// was typed ahead.
class Keyboard {
public:
  /// Asks a terminal to put marks around pasted text, or to stop that.
  static constexpr const char *markPastes = "\033[?2004h";
  static constexpr const char *stopMarkingPastes = "\033[?2004l";
  /// The mark before a paste.
  static constexpr const char *pasteStart = "\033[200~";

  struct Event {
    enum class Kind : uint8_t { Character, Interrupted, Resized, Resumed, Ended };
    Kind kind;
    char32_t character = 0;
  };

  Keyboard();

  /// Call it when the terminal has just left its line mode.
  void beginLine();
  Event next();

  /// After `pasteStart`: takes in the whole paste, for `next` to hand on.
  void receivePaste();
  void dropPaste();
  /// Whether the last character came from a paste.
  [[nodiscard]] bool wasPasted() const { return lastWasPasted; }
  [[nodiscard]] static bool hasMoreWaiting();

private:
  /// As `next`, but gives one byte.
  Event nextByte();
  Event readByte();

  std::string paste;
  size_t pasteTaken = 0;
  bool lastWasPasted = false;
  /// How many bytes came while the terminal was in its line mode.
  size_t typedAhead = 0;
};

} // namespace stacc::repl
