// Collects the errors and warnings that are found before a program runs.
#pragma once

#include "lib/support/SourceManager.h"
#include "runtime/host/Diagnostic.h"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace stacc {

/// A remark that follows a message. With no place of its own, it is a hint.
struct Note {
  std::string message;
  SourceSpan span = {};
};

/// A message is rendered when it is added, so it outlives the source that it quotes.
class Diagnostics {
public:
  static constexpr size_t defaultLimit = 20;

  /// Keeps the first `limit` errors, and as many warnings.
  explicit Diagnostics(const SourceManager &sources, size_t limit = defaultLimit)
      : sources(sources), limit(limit) {}

  void error(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {});
  void warning(SourceSpan span, std::string_view message, const std::vector<Note> &notes = {});
  /// An error about a source as a whole.
  void fileError(std::string_view path, std::string_view message);

  [[nodiscard]] size_t errorCount() const { return errors; }
  /// Whether an error has been left out, so that looking for more is pointless.
  [[nodiscard]] bool isFull() const { return errors > limit; }

  /// Every message so far, in the order of the sources. Starts afresh.
  std::string take();
  /// Writes what `take` gives to standard error.
  void print();

private:
  void add(rt::Severity severity, SourceSpan span, std::string_view message,
           const std::vector<Note> &notes);
  [[nodiscard]] std::string render(rt::Severity severity, SourceSpan span,
                                   std::string_view message) const;

  const SourceManager &sources;
  size_t limit;
  size_t errors = 0;
  size_t warnings = 0;
  std::multimap<SourceSpan, std::string> entries;
};

/// A piece of source in backquotes, cut short if it is long.
std::string quote(std::string_view text);

} // namespace stacc
