// All the code that has been generated for one program, as plain data that a cache can hold.
#pragma once

#include "lib/codegen/tiers/Plan.h"

#include <optional>
#include <string>

namespace stacc::jit {

struct Piece {
  codegen::Tier tier = codegen::Tier::Quick;
  /// Empty for the one piece of a program that was compiled whole.
  std::vector<codegen::PointId> points;
  std::string object;
};

struct Code {
  std::string image;
  uint64_t constantCount = 0;
  /// It has no points if the program was compiled whole.
  codegen::Plan plan;
  /// Of the IR that the pieces came from. Further pieces must come from the same.
  uint64_t fingerprint = 0;
  /// In the order in which they were made. A later one overrides an earlier.
  std::vector<Piece> pieces;
  /// How many runs in a row have ended before the optimiser did.
  uint32_t outrunCount = 0;
};

/// Only the same build can read the bytes back.
std::string serialize(const Code &code);
std::optional<Code> deserialize(std::string_view bytes);

} // namespace stacc::jit
