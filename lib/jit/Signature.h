// Checks at compile time that a runtime function's type is what its row's signature says.
// lib/ast/Builtin.h explains the letters.
#pragma once

#include "runtime/Layout.h"

#include <string_view>
#include <type_traits>

namespace stacc::jit {

template <typename T>
constexpr bool isTypeOf(char letter) {
  // A capital is the same type, consumed.
  if (letter >= 'A' && letter <= 'Z')
    letter += 'a' - 'A';
  using Pointee = std::remove_const_t<std::remove_pointer_t<T>>;
  const std::string_view letters = std::is_same_v<T, int64_t>           ? "i"
                                   : std::is_same_v<T, double>          ? "f"
                                   : std::is_same_v<T, rt::Str>         ? "sh"
                                   : std::is_same_v<T, rt::Value>       ? "rnwtvqmkcyx"
                                   : std::is_same_v<Pointee, rt::List>  ? "l["
                                   : std::is_same_v<Pointee, rt::Dict>  ? "d"
                                   : std::is_same_v<Pointee, rt::Bytes> ? "b"
                                   : std::is_same_v<Pointee, rt::Big>   ? "g"
                                                                        : "";
  return letters.find(letter) != std::string_view::npos;
}

template <typename Result, typename... Operands>
constexpr bool hasSignature(Result (*)(Operands...), std::string_view signature) {
  const std::string_view operands = signature.substr(0, signature.find('>'));
  const std::string_view result = signature.substr(operands.size() + 1);
  [[maybe_unused]] size_t next = 0;
  if (operands.size() != sizeof...(Operands) || !(isTypeOf<Operands>(operands[next++]) && ...))
    return false;
  if (result.empty())
    return std::is_void_v<Result>;
  if (result[0] >= '1' && result[0] <= '9')
    return isTypeOf<Result>(operands[result[0] - '1']);
  return isTypeOf<Result>(result[0]) && (result.size() == 1 || result[0] == '[');
}

} // namespace stacc::jit
