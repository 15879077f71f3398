#include "lib/frontend/stacc/Hints.h"

#include "lib/frontend/stacc/Literals.h"
#include "lib/support/Text.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::frontend::stacc_syntax {
namespace {

constexpr std::u32string_view curlyDoubleQuotes = U"“”„‟«»″";
constexpr std::u32string_view curlySingleQuotes = U"‘’‚‛´`′";
constexpr std::u32string_view longDashes = U"−–—‐‑";
constexpr size_t notFound = std::string_view::npos;

struct Habit {
  /// Each with a space before and after it.
  std::string_view words;
  std::string_view hint;
};

constexpr Habit habits[] = {
    {" print println puts echo ",
     "`.` prints a value and a newline; `write` leaves the newline out"},
    {" .s .S ", "`S.` shows the stack"},
    {" .\" s\" ", "a string is written `\"text\"`, and `.` prints it"},
    {" else elif then endif ifelse ", "a choice is written `flag [ ... ] [ ... ] if`"},
    {" do loop begin until repeat ", "the loops are `times`, `for`, `while` and `each`"},
    {" def define let var variable constant ", "a name is bound by `value 'name :`"},
    {" include require use ", "a module is loaded by `\"path.stacc\" import`"},
    {" == ", "did you mean `=`?"},
    {" <> /= ", "did you mean `!=`?"},
    {" && ", "did you mean `and`?"},
    {" || ", "did you mean `or`?"},
    {" ** ^ ", "did you mean `pow`?"},
    {" length size ", "did you mean `len`?"},
    {" ' ", "the quote of an ident stands directly before its name: `'name`"},
    {" ) ", "a comment ends at its first `)`, and comments do not nest"},
};

std::string_view firstLine(std::string_view text) { return text.substr(0, text.find('\n')); }

/// The offset of the first character that passes the test.
template <typename Test>
size_t findCharacter(std::string_view text, Test test) {
  for (size_t offset = 0; offset < text.size();) {
    const Character next = firstCharacter(text.substr(offset));
    if (test(next.code))
      return offset;
    offset += next.size;
  }
  return notFound;
}

std::optional<ForeignSyntax> recogniseString(std::string_view word, std::string_view rest) {
  const auto isCurly = [](char32_t code) { return curlyDoubleQuotes.find(code) != notFound; };
  if (const Character opening = firstCharacter(word); isCurly(opening.code)) {
    const size_t closing = findCharacter(firstLine(rest).substr(opening.size), isCurly);
    return ForeignSyntax{"this is a curly quote; a string needs straight ones: `\"text\"`",
                         closing == notFound ? 0 : opening.size + closing + 1};
  }
  if (word.size() > 1 && word.ends_with('\''))
    return ForeignSyntax{"a string needs double quotes: `\"text\"`"};
  return std::nullopt;
}

std::optional<ForeignSyntax> recogniseComment(std::string_view word, std::string_view rest) {
  const bool isDash = word == "–" || word == "—";
  if (!isDash && !word.starts_with('#') && !word.starts_with("//") && !word.starts_with("/*") &&
      word != "\\")
    return std::nullopt;
  return ForeignSyntax{isDash ? "this is a long dash; write `-` to subtract, or `--` for a comment"
                              : "a comment starts with `--`, or stands in `( ... )`",
                       firstLine(rest).size()};
}

std::optional<std::string> recogniseNumber(std::string_view word) {
  if (const Character first = firstCharacter(word); longDashes.find(first.code) != notFound)
    return "this is not the ASCII `-`; write " + quote(fmt::format("-{}", word.substr(first.size)));

  std::string pointed(word);
  std::ranges::replace(pointed, ',', '.');
  std::string plain(word);
  std::erase_if(plain, [](char c) { return c == ',' || c == '_' || c == '\''; });
  const bool isDecimal = word[0] != ',' && word.back() != ',' && readNumber(pointed);
  const size_t lastComma = word.rfind(',');
  const bool isGrouped =
      word[0] != '_' && readNumber(plain) &&
      (lastComma == notFound || lastComma + 4 == std::min(word.find('.'), word.size()));
  // `1,000` is one or a thousand, depending on where it was written.
  if (isDecimal && isGrouped)
    return fmt::format("a number has no comma: write {} or {}", quote(plain), quote(pointed));
  if (isDecimal)
    return "a float has a decimal point: " + quote(pointed);
  if (isGrouped)
    return "the digits of a number are not grouped: " + quote(plain);
  if (lastComma != notFound)
    return "values are separated by spaces, with no commas";
  return std::nullopt;
}

} // namespace

std::optional<std::string> recogniseForeignQuote(std::string_view word) {
  const Character first = firstCharacter(word);
  if (curlySingleQuotes.find(first.code) == notFound)
    return std::nullopt;
  return "this is a curly quote; an ident needs a straight one: " +
         quote(fmt::format("'{}", word.substr(first.size)));
}

std::optional<ForeignSyntax> recogniseForeignSyntax(std::string_view word, std::string_view rest) {
  if (findCharacter(word, isInvisible) != notFound)
    return ForeignSyntax{"it holds an invisible character; delete it and type it again"};
  const std::string spaced = fmt::format(" {} ", word);
  for (const Habit &habit : habits)
    if (habit.words.find(spaced) != notFound)
      return ForeignSyntax{std::string(habit.hint)};
  if (std::optional<ForeignSyntax> string = recogniseString(word, rest))
    return string;
  if (std::optional<ForeignSyntax> comment = recogniseComment(word, rest))
    return comment;
  if (std::optional<std::string> hint = recogniseForeignQuote(word))
    return ForeignSyntax{*hint};
  if (word.find('(') != notFound) {
    const size_t close = firstLine(rest).rfind(')');
    return ForeignSyntax{"a word follows its operands, with no parentheses: `2 sqrt .`",
                         close == notFound ? 0 : close + 1};
  }
  if (std::optional<std::string> hint = recogniseNumber(word))
    return ForeignSyntax{*hint};
  if (word.starts_with('|') || word.ends_with('|'))
    return ForeignSyntax{"the bars around locals need spaces: `| a b |`", firstLine(rest).size()};
  return std::nullopt;
}

std::optional<std::string> suggestSpace(std::string_view word,
                                        std::span<const std::string_view> known, Glued glued) {
  constexpr size_t maxWordSize = 64;
  if (word.size() > maxWordSize)
    return std::nullopt;
  const auto isValid = [&](std::string_view part) {
    return readNumber(part) || std::ranges::find(known, part) != known.end();
  };
  const auto isNumberOrSign = [](std::string_view part) {
    return readNumber(part) || part.find_first_not_of("+-*/%.<>=") == notFound;
  };
  // The longest first part, so that `12dup` is `12 dup` and not `1 2dup`.
  for (size_t cut = word.size() - 1; cut > 0; --cut) {
    const std::string_view left = word.substr(0, cut);
    const std::string_view right = word.substr(cut);
    if ((glued == Glued::AnyWords || isNumberOrSign(left) || isNumberOrSign(right)) &&
        isValid(left) && isValid(right))
      return "words need a space between them: " + quote(fmt::format("{} {}", left, right));
  }
  return std::nullopt;
}

Note suspectMissingQuote(SourceSpan string) {
  return {"this string spans several lines; does it lack its `\"`?",
          {string.file, string.offset, 1}};
}

} // namespace stacc::frontend::stacc_syntax
