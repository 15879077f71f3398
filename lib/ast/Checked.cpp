#include "lib/ast/Checked.h"

#include <algorithm>
#include <array>

namespace stacc::ast {
namespace {

constexpr std::array wrappingWords = {Lowering::Add,       Lowering::Subtract, Lowering::Multiply,
                                      Lowering::Divide,    Lowering::DivMod,   Lowering::Power,
                                      Lowering::Negate,    Lowering::Absolute, Lowering::Increment,
                                      Lowering::Decrement, Lowering::Sum};

/// A checked form is a copy of the plain word's row, and is known by its address.
std::span<const Builtin> checkedForms() {
  static const auto forms = [] {
    std::array<Builtin, wrappingWords.size()> copies;
    std::ranges::transform(wrappingWords, copies.begin(), intrinsic);
    return copies;
  }();
  return forms;
}

} // namespace

const Builtin *checkedFormOf(const Builtin &word) {
  const auto found = std::ranges::find(wrappingWords, word.lowering);
  return found == wrappingWords.end() ? nullptr : &checkedForms()[found - wrappingWords.begin()];
}

bool isChecked(const Builtin &word) { return checkedFormOf(word) == &word; }

} // namespace stacc::ast
