// Calls of C functions. Whatever can fail comes first, so that the call itself cannot.
#include "lib/builder/words/Words.h"
#include "lib/foreign/Function.h"

namespace stacc::ir {
namespace {

using ast::Primitive;
using foreign::CType;
using Form = CType::Form;

ValueId requireRange(Builder &b, ValueId integer, int64_t lowest, int64_t highest) {
  const ValueId offset = b.integerOp(Op::Subtract, integer, b.integer(lowest));
  b.require(b.compare(Comparison::Below, offset, b.integer(highest - lowest + 1)),
            "{0} is out of range for {word}: the parameter takes " + std::to_string(lowest) +
                " to " + std::to_string(highest),
            integer);
  return integer;
}

/// The operand as the call wants it. One that C is given a pointer into is bytes or a long string.
ValueId convert(Builder &b, ValueId operand, const CType &type) {
  const Type longString = b.types.of(kind::heapString);
  switch (type.form) {
  case Form::Integer: {
    if (type.bits == 64)
      return operand;
    const int64_t count = int64_t{1} << type.bits;
    const int64_t lowest = type.isSigned ? -count / 2 : 0;
    return requireRange(b, operand, lowest, lowest + count - 1);
  }
  case Form::Bool:
    // C's true is 1, and Stacc's is -1.
    return b.integerOp(Op::BitAnd, requireRange(b, operand, -1, 1), b.integer(1));
  case Form::String:
    return b.callPrimitive(Primitive::CopyForeignString, {operand}, longString);
  case Form::LentBytes:
    return b.chooseByKind(
        operand, kind::string,
        [&](ValueId text) {
          return b.callPrimitive(Primitive::LendForeignString, {text}, longString);
        },
        [](ValueId bytes) { return bytes; });
  case Form::ChangedBytes:
    return b.callPrimitive(Primitive::UnshareForForeign, {operand}, b.typeOf(operand));
  default:
    return operand;
  }
}

Type resultType(Builder &b, char letter) {
  switch (letter) {
  case 'f':
    return b.types.floating;
  case 'x':
    return b.types.of(kind::string | kind::integer);
  default:
    return b.types.of(ast::kindsOfLetter(letter));
  }
}

} // namespace

void lowerForeign(Builder &b, Operands x) {
  const foreign::Function &function = *foreign::functionOf(*x.word);
  const ValueId address =
      b.callPrimitive(Primitive::FindForeign,
                      {b.text(function.library), b.text(function.prototype.name)}, b.types.integer);
  std::vector<ValueId> arguments;
  for (const foreign::Parameter &parameter : function.prototype.parameters)
    if (parameter.takesOperand)
      arguments.push_back(convert(b, x[arguments.size()], parameter.type));
  arguments.push_back(address);

  const ValueId call = b.callRuntime(function.call, std::move(arguments), nullptr);
  for (int64_t index = 0; const char letter : function.call.results())
    b.push(b.emit(Op::Result, resultType(b, letter), {call}, index++));
}

} // namespace stacc::ir
