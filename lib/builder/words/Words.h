// How built-in words become instructions.
#pragma once

#include "lib/builder/FunctionBuilder.h"

namespace stacc::ir {

using Builder = FunctionBuilder;
using Values = std::span<const ValueId>;

void lowerWord(Builder &b, const ast::Builtin &word, bool isTail);

/// Pops the word's operands and checks them against its signature, deepest first.
std::vector<ValueId> popOperands(Builder &b, const ast::Builtin &word);
/// Fails unless the value is what that letter of a signature accepts, and narrows it.
ValueId expect(Builder &b, ValueId value, char letter);
ValueId expectCharacter(Builder &b, ValueId text);
/// Whether both values are of these kinds.
ValueId areBoth(Builder &b, ValueId x, ValueId y, Kinds kinds);

// Each lowers the words of its family, from checked operands, and says whether the word was one.
bool lowerNumberWord(Builder &b, ast::Lowering word, Values operands);
bool lowerComparisonWord(Builder &b, ast::Lowering word, Values operands);
bool lowerContainerWord(Builder &b, ast::Lowering word, Values operands);
bool lowerControlWord(Builder &b, ast::Lowering word, Values operands, bool isTail);
bool lowerSequenceLoop(Builder &b, ast::Lowering word, Values operands);

ValueId addNumbers(Builder &b, ValueId x, ValueId y);
/// An integer as -1 or 0.
ValueId truthOf(Builder &b, ValueId integer);
/// Of a list, a string or a dict.
ValueId lengthOf(Builder &b, ValueId container);
/// Of a list or a string, at a position that exists.
ValueId itemAt(Builder &b, ValueId sequence, ValueId position, bool readsEveryItem = false);
ValueId firstItem(Builder &b, ValueId sequence);
ValueId skipItems(Builder &b, ValueId sequence, ValueId count);
/// `+` on anything but two numbers.
ValueId joinSequences(Builder &b, ValueId x, ValueId y);

/// The integers from `from` up to, not including, `from + count`.
struct IntegerRange {
  ValueId from;
  ValueId count;
};
/// What `iota` or `range` would list, having checked that it could.
IntegerRange rangeOf(Builder &b, ast::Lowering word, Values operands);
ValueId countBetween(Builder &b, ValueId from, ValueId to);
/// Runs `body` on each integer from `from` up to, not including, `to`.
void loopOver(Builder &b, ValueId from, ValueId to, double rounds,
              const std::function<void(ValueId)> &body);
/// For `Builder::loop`.
double roundsFor(const Builder &b, ValueId count);

} // namespace stacc::ir
