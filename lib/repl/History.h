// The inputs that were typed in earlier sessions.
#pragma once

#include <string>
#include <string_view>
#include <sys/types.h>
#include <vector>

namespace stacc::repl {

/// A text file in the XDG state folder. Each line is appended as it is typed, so sessions that run
/// side by side, or are killed, lose nothing. Where it cannot be kept, the REPL does without.
///
/// A line of the file is an input, but a line that holds only a tab joins the lines around it into
/// one. No input is blank, so a file in format 1, which has no joins, reads as it always did.
class HistoryFile {
public:
  static constexpr size_t keptInputs = 2000;

  explicit HistoryFile(std::string_view language);

  /// The last inputs, the oldest first. Trims a file that has grown long.
  [[nodiscard]] std::vector<std::string> load() const;
  void append(std::string_view input);
  /// Adds a line to the last input of this session, which so far is `input`.
  void extend(std::string_view input, std::string_view line);

private:
  /// Appends `ifLast` if this session was the last to write, and else `otherwise`.
  void write(std::string_view ifLast, std::string_view otherwise);

  /// Empty if there is no place for it.
  std::string path;
  /// The file's size after the last write of this session.
  off_t ourEnd = -1;
};

} // namespace stacc::repl
