// The characters that are typed or pasted at the terminal.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

namespace stacc::repl {

/// The queue between the terminal and its two readers: the editor, and a program that reads ahead
/// of the next prompt. It takes the marks off a paste, so no binding of keys can misread them, and
/// turns CR, LF and CRLF alike into one LF.
class Keyboard {
public:
  /// Asks a terminal to put marks around pasted text, or to stop that.
  static constexpr std::string_view markPastes = "\033[?2004h";
  static constexpr std::string_view stopMarkingPastes = "\033[?2004l";

  struct Event {
    /// Pasted says that `takePastedText` has something to give.
    enum class Kind : uint8_t { Character, Pasted, Interrupted, Resized, Resumed, Ended };
    Kind kind;
    char32_t character = 0;
  };

  Keyboard();

  /// Call these when the terminal has just left its line mode, and has just returned to it.
  void beginLine();
  void endLine();

  Event next();
  /// Up to the end of the pasted line, which `next` then gives as a character.
  std::string takePastedText();
  /// For a program: the next line, or all there is of it, in at most `limit` bytes. It is empty for
  /// Ctrl-D, and missing if nothing waits.
  std::optional<std::string> takeLine(size_t limit);

  [[nodiscard]] bool hasMoreWaiting() const;
  void dropWaiting();

  /// Makes `next` give Resumed. Safe in a signal handler.
  static void noteResumed();

private:
  struct Byte {
    char value;
    bool isPasted;
  };

  /// Waits until `waiting` has a byte and no paste is half received, or gives what came instead.
  std::optional<Event::Kind> wait();
  /// One read of the terminal. False at its end.
  bool receive();
  void decode(char byte);
  void enqueue(char byte);
  void enqueuePartialMark();

  std::deque<Byte> waiting;
  /// The last bytes received, while they may be the start of a mark.
  std::string partialMark;
  bool isInPaste = false;
  bool followsReturn = false;
  /// How many bytes that came while the terminal was in its line mode are still to be received.
  size_t typedAhead = 0;
};

} // namespace stacc::repl
