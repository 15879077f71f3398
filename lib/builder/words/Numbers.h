// What the words on numbers share: choosing an operation by the kinds of its operands.
//
// In a program that makes no big, no type includes that kind, so nothing here emits a test for it.
#pragma once

#include "lib/builder/words/Words.h"

#include <functional>

namespace stacc::ir {

using Binary = std::function<ValueId(ValueId, ValueId)>;

inline constexpr Kinds wholeNumber = kind::integer | kind::big;

bool mayBeBig(const Builder &b, ValueId value);

Binary integers(Builder &b, Op op);
/// A primitive that gives a big, from two operands of which one at least is a big.
Binary bigs(Builder &b, ast::Primitive primitive);

/// For two whole numbers: `onIntegers` unless one is a big.
ValueId chooseByWidth(Builder &b, ValueId x, ValueId y, const Binary &onIntegers,
                      const Binary &onBigs);

} // namespace stacc::ir
