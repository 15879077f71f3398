#include "lib/sema/Undefined.h"

#include "lib/support/Text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <numeric>

namespace stacc::sema {
namespace {

/// Longer words, in bytes, get no suggestion and make none.
constexpr size_t maxWordSize = 100;

std::u32string lowerCase(std::string_view text) {
  std::u32string lower;
  while (!text.empty()) {
    const Character next = firstCharacter(text);
    lower += static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(next.code)));
    text.remove_prefix(next.size);
  }
  return lower;
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
size_t editDistance(std::u32string_view a, std::u32string_view b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> previous(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min(
          {previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

} // namespace

std::optional<Note> suggestSpelling(std::string_view word,
                                    std::span<const std::string_view> known) {
  if (word.size() > maxWordSize)
    return std::nullopt;
  const std::u32string wanted = lowerCase(word);
  // A third of a word may be wrong; more than that and nearly anything would match.
  size_t toBeat = std::min<size_t>(wanted.size() / 3, 3) + 1;
  std::string_view best;
  for (const std::string_view candidate : known) {
    if (candidate.empty() || candidate.size() > maxWordSize || candidate == word)
      continue;
    const std::u32string other = lowerCase(candidate);
    if (other == wanted)
      return Note{fmt::format("did you mean {}? Names are case-sensitive", quote(candidate))};
    if (other.size() >= wanted.size() + toBeat || wanted.size() >= other.size() + toBeat)
      continue;
    if (const size_t distance = editDistance(wanted, other); distance < toBeat) {
      toBeat = distance;
      best = candidate;
    }
  }
  if (best.empty())
    return std::nullopt;
  return Note{fmt::format("did you mean {}?", quote(best))};
}

void reportUndefined(std::string_view word, SourceSpan span, const std::optional<Note> &hint,
                     Diagnostics &diagnostics) {
  diagnostics.error(span, "undefined word " + quote(word),
                    hint ? std::vector{*hint} : std::vector<Note>{});
}

} // namespace stacc::sema
