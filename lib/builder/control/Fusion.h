// Finds runs of sequence words, such as `iota [ ... ] map [ ... ] filter sum`, and builds each as
// one loop. The loop is built on trial, and kept only if at most one stage turns out to do anything
// that could show the new order: output, an error, a binding, or reaching down the stack.
#pragma once

#include "lib/builder/Part.h"

namespace stacc::ir {

class Fusion : Part {
public:
  using Part::Part;

  /// How many nodes it built, from the first on; 0 if that starts no pipeline.
  size_t run(std::span<const ast::Node> nodes, Locals &locals);

private:
  /// The next word that takes the sequence, if only its other operands are pushed before it; or 0.
  size_t findNextStage(std::span<const ast::Node> nodes, size_t from);
  bool attempt(std::span<const ast::Node> nodes, std::span<const size_t> positions, Locals &locals);

  /// By path: the most stages that no trial has ruled out.
  std::unordered_map<uint64_t, size_t> fusibleStages;
};

} // namespace stacc::ir
