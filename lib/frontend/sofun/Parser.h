// Sofun source as lines: definitions, expressions and commands.
#pragma once

#include "lib/support/Diagnostics.h"

#include <string_view>
#include <vector>

namespace stacc::frontend::sofun {

struct Item {
  enum class Kind : uint8_t { Integer, Word, Datastack };

  Kind kind = Kind::Word;
  std::string_view text;
  SourceSpan span;
  int64_t value = 0;
  std::vector<Item> elements = {};
};

using Items = std::vector<Item>;

struct Guard {
  Items condition;
  Items body;
};

struct Line {
  enum class Kind : uint8_t { Expression, Definition, Load, Quit, ToggleTrace };

  Kind kind = Kind::Expression;
  SourceSpan span;
  /// What is defined, or the path that is loaded.
  Item name = {};
  Items parameters = {};
  std::vector<Guard> guards = {};
  /// An expression, or the branch that a definition takes if no guard holds.
  Items body = {};
};

/// The lines that are neither blank, nor comments, nor wrong. They point into the source.
std::vector<Line> parseLines(const SourceManager &sources, uint32_t file, Diagnostics &diagnostics);

} // namespace stacc::frontend::sofun
