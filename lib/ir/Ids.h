// Indices into the tables of the IR. Each reads as a number, but none converts to another.
#pragma once

#include <concepts>
#include <cstdint>

namespace stacc::ir {

/// An instruction of one function, and the value that it gives.
enum ValueId : uint32_t {};
enum BasicBlockId : uint32_t {};
enum FunctionId : uint32_t {};

template <typename T>
concept Id =
    std::same_as<T, ValueId> || std::same_as<T, BasicBlockId> || std::same_as<T, FunctionId>;

template <Id T>
constexpr T &operator++(T &id) {
  return id = static_cast<T>(id + 1);
}

/// The type of `none`, which stands for a missing id or index of any kind.
struct None {
  template <typename T>
    requires Id<T> || std::same_as<T, uint32_t>
  constexpr operator T() const {
    return static_cast<T>(UINT32_MAX);
  }
  template <typename T>
    requires Id<T> || std::same_as<T, uint32_t>
  friend constexpr bool operator==(T id, None) {
    return id == UINT32_MAX;
  }
};
inline constexpr None none;

} // namespace stacc::ir
