// How built-in words become instructions.
#pragma once

#include "lib/builder/words/Builder.h"

namespace stacc::ir {

void lowerWord(Builder &b, const ast::Builtin &word, bool isTail);

/// A word's operands, deepest first, popped and checked against its signature.
struct Operands : Values {
  const ast::Builtin *word = nullptr;
  /// Whether the word is the last thing that its function does.
  bool isTail = false;
};

// Each intrinsic has a function that pushes its results. The tools do not link if one is missing.
#define INTRINSIC(id, ...) void lower##id(Builder &b, Operands x);
#include "lib/ast/Words.def"

/// Pops the word's operands and checks them against its signature, deepest first.
std::vector<ValueId> popOperands(Builder &b, const ast::Builtin &word);
/// Fails unless the value is what that letter of a signature accepts, and narrows it.
ValueId expect(Builder &b, ValueId value, char letter);
ValueId expectCharacter(Builder &b, ValueId text);
/// Whether both values are of these kinds.
ValueId areBoth(Builder &b, ValueId x, ValueId y, Kinds kinds);

/// What a word does where an integer cannot hold its result.
enum class OnOverflow : uint8_t { Wrap, Fail };
OnOverflow onOverflowOf(const ast::Builtin &word);
ValueId addNumbers(Builder &b, ValueId x, ValueId y, OnOverflow onOverflow);
/// Of a number of any kind.
ValueId asFloat(Builder &b, ValueId number);
/// An integer as -1 or 0.
ValueId truthOf(Builder &b, ValueId integer);
/// What `=` gives.
ValueId areEqual(Builder &b, ValueId x, ValueId y);
/// Of a sequence, a dict or a record.
ValueId lengthOf(Builder &b, ValueId container);
/// Of a sequence, at a position that exists.
ValueId itemAt(Builder &b, ValueId sequence, ValueId position, bool readsEveryItem = false);
/// The same for a word that reads one item, which later words may share.
ValueId readAt(Builder &b, ValueId sequence, ValueId position);
ValueId firstItem(Builder &b, ValueId sequence);
/// `+` on anything but two numbers.
ValueId joinSequences(Builder &b, ValueId x, ValueId y);
/// An integer that is sure to be from 0 to 255.
ValueId expectByte(Builder &b, ValueId item);
/// Fails unless it is an integer below `end`. The message gives `length`.
ValueId expectPosition(Builder &b, ValueId position, ValueId length, ValueId end);
/// Fails unless a dict can have it as a key.
ValueId expectKey(Builder &b, ValueId key);
/// Chooses by the kind of a sequence, and hands each side the narrowed value.
ValueId chooseBySequence(Builder &b, ValueId sequence, Mapping ifList, Mapping ifString,
                         Mapping ifBytes);

/// The index of the record's field of that name, or -1.
ValueId locateField(Builder &b, ValueId record, ValueId key);
struct Field {
  ast::RecordId record;
  size_t index;
};
/// The fields of the value, if it is a record, that the key may name.
std::vector<Field> fieldsNamed(const Builder &b, ValueId record, ValueId key);
Type typeOfFields(Builder &b, std::span<const Field> fields);
/// All the fields of the records that the value may be.
std::vector<Field> allFields(const Builder &b, ValueId record);
ValueId lengthOfRecord(Builder &b, ValueId record);
/// Pushes every field of a record that is sure to have that declaration.
void pushFields(Builder &b, ValueId value, ast::RecordId record);
/// Pops a list or a record of exactly that many parts, and pushes those.
void unpack(Builder &b, size_t count);

/// `match` and `cond` on a list that is never made.
void runCases(Builder &b, ast::Lowering word, Values cases, bool isTail);

/// The integers from `from` up to, not including, `from + count`.
struct IntegerRange {
  ValueId from;
  ValueId count;
};
/// What `iota` or `range` would list, having checked that it could.
IntegerRange rangeOf(Builder &b, ast::Lowering word, Values operands);
ValueId countBetween(Builder &b, ValueId from, ValueId to);
/// For `Builder::loop`.
double roundsFor(const Builder &b, ValueId count);

} // namespace stacc::ir
