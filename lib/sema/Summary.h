// What a block does to the stack, as its callers need to know it.
#pragma once

#include "lib/sema/Types.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stacc::sema {

/// The default is where inference starts: a block that has not been seen to return.
struct Summary {
  enum class Ending : uint8_t { NeverReturns, Known, Unknown };

  struct Input {
    /// With any other type the block fails, on every path.
    TypeSet required = types::any;
    /// The types with which it may return.
    TypeSet accepted = types::any;
    bool operator==(const Input &) const = default;
  };
  struct Output {
    Shape shape;
    /// The input that is handed on here as it came.
    std::optional<size_t> input;
    bool operator==(const Output &) const = default;
  };

  /// Of a block about which nothing is known.
  static Summary unknown();

  Ending ending = Ending::NeverReturns;
  /// The top first.
  std::vector<Input> inputs;
  /// The top last. Only if the ending is Known.
  std::vector<Output> outputs;
  /// With fewer values than this the block fails, on every path.
  size_t needed = 0;
  /// It may replace values beneath its inputs, though not change their number.
  bool clobbers = false;
  /// It may exit or throw.
  bool mayLeave = false;
  bool hasEffects = false;
  bool callsUnknownCode = false;

  bool operator==(const Summary &) const = default;

  /// The types of an input, as people are told them.
  [[nodiscard]] TypeSet shownInput(size_t depth) const;
  /// Such as `( a integer -- list a )`.
  [[nodiscard]] std::string describe(const ast::Program &program) const;
};

struct DeclaredEffect {
  /// The name of each value, the top last.
  std::vector<std::string_view> inputs;
  std::vector<std::string_view> outputs;

  /// From the inside of a `( a b -- c )` comment; none if it leaves the counts open, as `...` does.
  static std::optional<DeclaredEffect> read(std::string_view text);
  /// Whether the block certainly does something else.
  [[nodiscard]] bool isBrokenBy(const Summary &summary) const;
};

/// `1 value`, `2 values`.
std::string countValues(size_t count);

} // namespace stacc::sema
