// The lines that were typed in earlier sessions.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stacc::repl {

/// A text file in the XDG state folder. Each line is appended as it is typed, so sessions that run
/// side by side, or are killed, lose nothing. Where it cannot be kept, the REPL does without.
class HistoryFile {
public:
  static constexpr size_t keptLines = 2000;

  explicit HistoryFile(std::string_view language);

  /// The last lines, the oldest first. Trims a file that has grown long.
  [[nodiscard]] std::vector<std::string> load() const;
  void append(std::string_view line) const;

private:
  /// Empty if there is no place for it.
  std::string path;
};

} // namespace stacc::repl
