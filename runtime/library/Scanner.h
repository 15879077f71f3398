// What the readers of JSON, CSV and times share: a place in a text, and errors that say where.
#pragma once

#include "runtime/values/String.h"

namespace stacc::rt {

constexpr bool isDigit(char byte) { return byte >= '0' && byte <= '9'; }

class Scanner {
public:
  /// Starts after a byte order mark, if the text has one.
  explicit Scanner(std::string_view text) : next(text.data()), end(next + text.size()) {
    skip("\uFEFF");
    start = next;
  }

protected:
  [[nodiscard]] bool atEnd() const { return next == end; }
  /// The next byte, or NUL at the end.
  [[nodiscard]] char peek() const { return atEnd() ? '\0' : *next; }
  [[nodiscard]] std::string_view rest() const { return {next, end}; }

  /// These two move past what is wanted, if that comes next.
  bool skip(char wanted) {
    const bool found = !atEnd() && *next == wanted;
    next += found ? 1 : 0;
    return found;
  }
  bool skip(std::string_view wanted) {
    const bool found = rest().starts_with(wanted);
    next += found ? wanted.size() : 0;
    return found;
  }
  std::string_view takeDigits() {
    const char *first = next;
    while (isDigit(peek()))
      ++next;
    return {first, next};
  }

  /// Fails with `problem`, a pattern as for `fail`, and the line and column of `place`.
  [[gnu::cold]] void failAt(const char *place, std::string_view problem, Value operand = {}) const;

  const char *start;
  const char *next;
  const char *end;
};

} // namespace stacc::rt
