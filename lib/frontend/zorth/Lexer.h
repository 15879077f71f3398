// Cuts Zorth into words and strings.
#pragma once

#include "lib/support/SourceManager.h"

#include <vector>

namespace stacc::frontend::zorth {

struct Token {
  enum class Kind : uint8_t { Word, String, UnterminatedString };

  Kind kind = Kind::Word;
  /// Of a string, what it prints, with its line breaks still in it.
  std::string_view text;
  SourceSpan span;

  [[nodiscard]] bool is(std::string_view word) const { return kind == Kind::Word && text == word; }
};

std::vector<Token> tokenize(const SourceManager &sources, uint32_t file);

} // namespace stacc::frontend::zorth
