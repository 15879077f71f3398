// A program's IR, kept so that code can be made of it a piece at a time.
#pragma once

#include "lib/codegen/Compiler.h"
#include "lib/codegen/tiers/Plan.h"

#include <memory>

namespace stacc::codegen {

class Translation {
public:
  /// The program must outlive it. Given the same, it comes out the same in every process.
  Translation(const ast::Program &program, ast::BlockId main, const Options &options);
  ~Translation();

  [[nodiscard]] const Plan &plan() const;
  /// All but the output.
  [[nodiscard]] Compiled data() const;
  /// A hash of the IR.
  [[nodiscard]] uint64_t fingerprint() const;
  [[nodiscard]] std::string_view nameOf(PointId point) const;
  /// The functions that a call or a round of that point may call directly.
  [[nodiscard]] std::vector<PointId> calleesOf(PointId point) const;

  /// Lowers the points, and copies of some functions for their use. Gives the rest of the work,
  /// which needs this no more, may run on any thread, and gives an object with `entriesSymbol`.
  std::function<std::string()> lower(Tier tier, std::span<const PointId> points,
                                     std::span<const PointId> copies);

private:
  struct Parts;
  std::unique_ptr<Parts> parts;
};

} // namespace stacc::codegen
