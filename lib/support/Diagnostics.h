// Collects the errors and warnings that are found before a program runs.
#pragma once

#include "lib/support/SourceManager.h"
#include "runtime/host/Diagnostic.h"

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace stacc {

/// A remark that follows a message. With no place of its own, it is a hint.
struct Note {
  std::string message;
  SourceSpan span = {};
};

/// An error, a warning or a note as data. It outlives the program that it is about.
struct Message {
  rt::Severity severity;
  std::string text;
  /// Null for a hint.
  std::shared_ptr<const SourceFile> source;
  /// Nowhere if it is about the source as a whole.
  SourceSpan span;
  std::vector<Message> notes = {};
};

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
  std::vector<Message> takeMessages();
  /// As `takeMessages`, rendered for standard error.
  std::string take();
  /// Writes what `take` gives to standard error.
  void print();

private:
  void add(rt::Severity severity, SourceSpan span, std::string_view message,
           const std::vector<Note> &notes);
  [[nodiscard]] Message messageAt(rt::Severity severity, SourceSpan span,
                                  std::string_view text) const;

  const SourceManager &sources;
  size_t limit;
  size_t errors = 0;
  size_t warnings = 0;
  std::multimap<SourceSpan, Message> messages;
};

/// A piece of source in backquotes, cut short if it is long.
std::string quote(std::string_view text);

} // namespace stacc
