// The switch of each optimisation, and the count of how often it fired.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>

namespace stacc::ir {

enum class Optimization : uint8_t {
#define OPTIMIZATION(id, ...) id,
#include "lib/ir/Optimizations.def"
};

struct OptimizationFacts {
  std::string_view name;
  std::string_view help;
};
/// In the order of the enum.
inline constexpr std::array allOptimizations = {
#define OPTIMIZATION(id, name, help) OptimizationFacts{name, help},
#include "lib/ir/Optimizations.def"
};

class Switches {
public:
  [[nodiscard]] bool allows(Optimization which) const { return !off[static_cast<size_t>(which)]; }
  /// Takes an optimisation's name, or `all`. False if it is neither.
  bool disable(std::string_view name);
  /// Differs whenever the switches do.
  [[nodiscard]] std::string key() const { return off.to_string(); }

private:
  std::bitset<allOptimizations.size()> off;
};

class Tally {
public:
  void note(Optimization which) { ++counts[static_cast<size_t>(which)]; }
  void add(const Tally &other);
  /// `name=count` for every optimisation.
  [[nodiscard]] std::string describe() const;

private:
  std::array<uint32_t, allOptimizations.size()> counts = {};
};

} // namespace stacc::ir
