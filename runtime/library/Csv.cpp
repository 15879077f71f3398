#include "runtime/library/Csv.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/library/Scanner.h"
#include "runtime/values/List.h"

#include <array>

namespace stacc::rt {
namespace {

/// Of two that fit equally well, the earlier wins: fields hold commas more often than tabs.
constexpr std::string_view usualSeparators = "\t;,|";
/// Enough to outweigh any title above a table.
constexpr size_t sampledRows = 200;

constexpr bool isLineEnd(char byte) { return byte == '\n' || byte == '\r'; }

class CsvScanner : public Scanner {
public:
  /// Excel names the separator in a first line such as `sep=;`, which is no row.
  explicit CsvScanner(std::string_view text) : Scanner(text) {
    if (skip("sep=") && rest().size() > 1 && isLineEnd(next[1]) && !isLineEnd(*next))
      namedSeparator = *next++;
    else
      next = start;
  }

protected:
  [[nodiscard]] bool atRowEnd() const { return atEnd() || isLineEnd(*next); }

  /// Moves past line ends and empty lines. False if no row follows.
  bool startRow() {
    while (isLineEnd(peek()))
      ++next;
    return !atEnd();
  }

  void skipSpaces() {
    while (skip(' ')) {
    }
  }

  /// From after an opening quote to after the closing one. False if there is none.
  bool skipQuotedText() {
    do {
      next = std::find(next, end, '"');
      if (!skip('"'))
        return false;
    } while (skip('"'));
    return true;
  }

  char namedSeparator = '\0';
};

/// Chooses the separator that cuts the most rows into one and the same number of fields.
class SeparatorFinder : CsvScanner {
public:
  using CsvScanner::CsvScanner;

  char find() {
    if (namedSeparator != '\0')
      return namedSeparator;
    while (rows.size() < sampledRows && startRow())
      rows.push(countInRow());
    char best = ',';
    size_t bestScore = 0;
    for (size_t candidate = 0; candidate < usualSeparators.size(); ++candidate) {
      // One row among several proves nothing.
      const size_t score = mostRowsAlike(candidate);
      if (score > bestScore && (score > 1 || rows.size() == 1 || candidate == firstInHeader())) {
        best = usualSeparators[candidate];
        bestScore = score;
      }
    }
    return best;
  }

private:
  /// How often each of the usual separators stands outside quotes.
  using Counts = std::array<size_t, usualSeparators.size()>;

  Counts countInRow() {
    Counts counts{};
    for (bool startsField = true; !atRowEnd();) {
      const char byte = *next++;
      const size_t candidate = usualSeparators.find(byte);
      if (byte == '"' && startsField)
        skipQuotedText();
      else if (candidate < counts.size())
        ++counts[candidate];
      startsField = candidate < counts.size() || (startsField && byte == ' ');
    }
    return counts;
  }

  [[nodiscard]] size_t mostRowsAlike(size_t candidate) const {
    size_t most = 0;
    for (const Counts &row : rows.span())
      if (row[candidate] > 0)
        most = std::max<size_t>(most, std::ranges::count_if(rows.span(), [&](const Counts &other) {
                                  return other[candidate] == row[candidate];
                                }));
    return most;
  }

  /// The first of the usual separators that the first row has, or else their number.
  [[nodiscard]] size_t firstInHeader() const {
    const Counts &header = *rows.data();
    return std::ranges::find_if(header, [](size_t count) { return count > 0; }) - header.begin();
  }

  Vector<Counts> rows;
};

class CsvReader : CsvScanner {
public:
  CsvReader(const Text &text, char separator)
      : CsvScanner(text), text(text), separator(separator) {}

  /// Null after it has failed.
  List *readRows() {
    List *rows = newList(0, Tag::List);
    while (!isFailing() && startRow()) {
      pollInterrupt();
      push(rows, toValue(readRow()));
    }
    if (!isFailing())
      return rows;
    release(toValue(rows));
    return nullptr;
  }

private:
  [[nodiscard]] bool atFieldEnd() const { return atRowEnd() || *next == separator; }

  List *readRow() {
    fields.truncate(0);
    do {
      const std::string_view field = readField();
      fields.push(toValue(makeString(field, text.charactersIn(field))));
    } while (!isFailing() && skip(separator));
    return listOf(fields.span());
  }

  /// Quotes count only around a whole field, spaces aside. Elsewhere they are text.
  std::string_view readField() {
    const char *first = next;
    skipPadding();
    if (const char *opening = next; skip('"')) {
      const bool isClosed = skipQuotedText();
      const std::string_view inside(opening + 1, isClosed ? next - 1 : next);
      skipPadding();
      if (isClosed && atFieldEnd())
        return withSingleQuotes(inside);
      // What ended it is more likely the opening quote of a field in a later row.
      if (!isClosed || std::ranges::any_of(inside, isLineEnd)) {
        failAt(opening, "this field has no closing quote");
        return {};
      }
    }
    while (!atFieldEnd())
      ++next;
    return {first, next};
  }

  void skipPadding() {
    if (separator != ' ')
      skipSpaces();
  }

  std::string_view withSingleQuotes(std::string_view doubled) {
    unquoted.truncate(0);
    for (size_t quote = 0; (quote = doubled.find('"')) != std::string_view::npos;) {
      unquoted << slice(doubled, 0, quote + 1);
      doubled.remove_prefix(quote + 2);
    }
    return unquoted.empty() ? doubled : (unquoted << doubled).view();
  }

  const Text &text;
  char separator;
  Vector<Value> fields;
  Buffer unquoted;
};

} // namespace

Str stacc_csv_separator(Str string) {
  const Text text(string);
  const char separator = SeparatorFinder(text).find();
  return makeString({&separator, 1});
}

List *stacc_parse_csv(Str string, Str separator) {
  const Text between(separator);
  if (between.size() != 1 || between.front() == '"' || isLineEnd(between.front())) {
    fail("{word} expects one ASCII character that can separate fields, found {t0}",
         toValue(separator));
    return nullptr;
  }
  const Text text(string);
  return CsvReader(text, between.front()).readRows();
}

} // namespace stacc::rt
