// What the pieces of a program that is compiled bit by bit share with one another and with the JIT.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace stacc::codegen {

/// Quick code counts how often it runs, and can hand over to optimised code.
enum class Tier : uint8_t { Quick, Optimized };

/// The array of 64-bit words that a Plan lays out. The host defines it.
inline constexpr std::string_view boardSymbol = "stacc_board";
/// `void *(int64_t point)`, which quick code calls when that point's counter falls to zero. For a
/// loop, a result that is not null is the code to go on in. The host defines it.
inline constexpr std::string_view pollSymbol = "stacc_poll";
/// A piece's array with the address of the code for each of its points.
inline constexpr std::string_view entriesSymbol = "stacc.entries";

using PointId = uint32_t;
inline constexpr PointId noPoint = UINT32_MAX;

/// A place where optimised code can take over: the start of a function, or the head of a loop.
struct Point {
  /// The point at which its function starts, which is also that function's id in the IR.
  PointId function = 0;
  /// The basic block that heads the loop, or zero.
  uint32_t header = 0;
  /// The loop around this one.
  PointId outer = noPoint;
  /// The instructions of one call or round, without those of inner loops.
  uint32_t stepSize = 0;
  /// The instructions of the whole function.
  uint32_t functionSize = 0;
  /// A guess, from the IR alone, at how many instructions will run if optimised code starts here.
  /// It is zero where another point is the better start.
  float promise = 0;
  bool isTopLevel = false;
  /// False if LLVM would take too long. Its optimised tier then only has smaller frames.
  bool isOptimizable = false;

  [[nodiscard]] bool isLoop() const { return header != 0; }
};

struct Plan {
  /// The functions in order, and then the loops in order of function and header.
  std::vector<Point> points;
  /// The function for each cell of the tables of unknown code, or `noPoint`.
  std::vector<PointId> cells;
  uint32_t scratchWords = 0;

  // The parts of the board, as indices of words.

  /// The address of the point's best code. Calls between pieces, and all in quick code, use it.
  [[nodiscard]] static size_t slotOf(PointId point) { return point; }
  [[nodiscard]] size_t counterOf(PointId point) const { return points.size() + point; }
  /// Each cell is a copy of its function's slot.
  [[nodiscard]] size_t firstCell() const { return 2 * points.size(); }
  /// For values on their way from one function to another: those of a loop that moves over, and
  /// results that do not fit in registers.
  [[nodiscard]] size_t scratch() const { return firstCell() + cells.size(); }
  [[nodiscard]] size_t boardWords() const { return scratch() + scratchWords; }
};

} // namespace stacc::codegen
