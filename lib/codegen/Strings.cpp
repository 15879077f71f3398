// Reading, comparing and growing strings.
#include "lib/codegen/FunctionLowering.h"

#include <llvm/ADT/StringExtras.h>

#include <climits>

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

/// A longer literal is not worth a second copy of its text.
constexpr size_t longestCopiedLiteral = 256;

} // namespace

std::optional<FunctionLowering::Header> FunctionLowering::headerOfLiteral(ValueId id) {
  const Instruction &literal = function[id];
  if (!literal.isConstant() || !plan.isIndexed[id])
    return std::nullopt;
  std::string text = literal.op == Op::Constant ? ir::unpackShortString(literal.imm)
                                                : module.source.constants[literal.imm].text;
  if (text.size() > longestCopiedLiteral || !llvm::isASCII(text))
    return std::nullopt;
  llvm::Value *length = b.getInt64(text.size());
  text.resize(std::max(text.size(), sizeof(uint64_t)));
  return Header{length, b.CreateGlobalString(text, "stacc.text")};
}

llvm::Value *FunctionLowering::lengthOfShortString(llvm::Value *bits) {
  return b.CreateAnd(b.CreateLShr(bits, rt::shortLengthShift), rt::shortCapacity);
}

FunctionLowering::Header FunctionLowering::headerOfString(ValueId id) {
  if (const std::optional<Header> known = headerOfLiteral(id))
    return *known;
  llvm::Value *bits = bitsOf(id);
  llvm::Value *noText = llvm::ConstantPointerNull::get(module.pointer);
  const auto ofShort = [&] {
    llvm::Value *length = lengthOfShortString(bits);
    if (!plan.isIndexed[id])
      return Words{length, noText};
    // With a copy in the frame, all ASCII text is read in one way.
    llvm::BasicBlock &entry = target.getEntryBlock();
    llvm::Value *copy = llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(module.word);
    store(b.CreateLShr(bits, rt::shortTextShift), copy, 0, Memory::Item);
    llvm::Value *size = b.CreateAnd(b.CreateLShr(bits, rt::shortSizeShift), rt::shortCapacity);
    return Words{length, b.CreateSelect(b.CreateICmpEQ(length, size), copy, noText)};
  };
  const auto ofLong = [&] {
    llvm::Value *length = load(module.word, bits, lengthOffset, Memory::Length);
    llvm::Value *isAscii =
        b.CreateICmpEQ(length, load(module.word, bits, stringSizeOffset, Memory::Header));
    llvm::Value *text = load(module.pointer, bits, itemsOffset, Memory::Header);
    return Words{length, b.CreateSelect(isAscii, text, noText)};
  };
  llvm::Value *isShort = function[id].type->is(kind::shortString)
                             ? b.getTrue()
                             : b.CreateIsNotNull(b.CreateAnd(bits, rt::shortStringBit));
  const Words header = choose(isShort, Odds::Even, ofShort, ofLong);
  return {header[0], header[1]};
}

llvm::Value *FunctionLowering::lowerStringAt(const Instruction &instruction) {
  llvm::Value *bits = bitsOf(instruction.operands[0]);
  llvm::Value *index = bitsOf(instruction.operands[1]);
  if (!inlinesCommonCases)
    return callPrimitive(Primitive::StringAt, {bits, index});
  // The text and the low byte are joined last, so that code which needs only one gets it as it is.
  llvm::Value *text = headerOf(instruction.operands[0]).items;
  const auto fromAscii = [&] {
    llvm::Value *byte =
        load(b.getInt8Ty(), b.CreateInBoundsGEP(b.getInt8Ty(), text, index), 0, Memory::Item);
    return Words{b.CreateZExt(byte, module.word), b.getInt64(ir::asciiHeader)};
  };
  const auto byRuntime = [&] {
    llvm::Value *character = callPrimitive(Primitive::StringAt, {bits, index});
    return Words{b.CreateLShr(character, rt::shortTextShift), b.CreateAnd(character, UINT8_MAX)};
  };
  const Words parts = choose(b.CreateIsNotNull(text), Odds::Likely, fromAscii, byRuntime);
  return b.CreateOr(b.CreateShl(parts[0], rt::shortTextShift, "", true), parts[1]);
}

llvm::Value *FunctionLowering::lowerStringEqual(const Instruction &instruction) {
  llvm::Value *x = bitsOf(instruction.operands[0]);
  llvm::Value *y = bitsOf(instruction.operands[1]);
  llvm::Value *isEitherShort =
      inlinesCommonCases ? b.CreateIsNotNull(b.CreateAnd(b.CreateOr(x, y), rt::shortStringBit))
                         : b.getFalse();
  return choose(
      isEitherShort, Odds::Even, [&] { return Words{asFlag(b.CreateICmpEQ(x, y))}; },
      [&] { return Words{callPrimitive(Primitive::StringEqual, {x, y})}; })[0];
}

/// An ASCII character is added inline, to a short string or to unique ASCII text, if there is room.
llvm::Value *FunctionLowering::lowerStringConcat(const Instruction &concat) {
  llvm::Value *string = bitsOf(concat.operands[0]);
  llvm::Value *suffix = bitsOf(concat.operands[1]);
  const auto byRuntime = [&] {
    return Words{callPrimitive(Primitive::StringConcat, {string, suffix})};
  };
  llvm::Value *byte = b.CreateLShr(suffix, rt::shortTextShift);
  const auto toShort = [&] {
    llvm::Value *size = b.CreateAnd(b.CreateLShr(string, rt::shortSizeShift), rt::shortCapacity);
    const auto inBits = [&] {
      llvm::Value *text = b.CreateShl(b.CreateShl(byte, rt::shortTextShift),
                                      b.CreateMul(size, b.getInt64(CHAR_BIT)));
      return Words{
          b.CreateAdd(b.CreateOr(string, text), b.getInt64(ir::asciiHeader - rt::shortStringBit))};
    };
    return choose(b.CreateICmpNE(size, b.getInt64(rt::shortCapacity)), Odds::Likely, inBits,
                  byRuntime);
  };
  const auto toLong = [&] {
    llvm::Value *length = load(module.word, string, lengthOffset, Memory::Length);
    llvm::Value *end = b.CreateGEP(
        b.getInt8Ty(), load(module.pointer, string, itemsOffset, Memory::Header), length);
    llvm::Value *blockEnd =
        b.CreateAdd(string, load(module.word, string, stringBlockSizeOffset, Memory::Header));
    llvm::Value *fits = b.CreateAnd(
        {isUnique(concat.operands[0]),
         b.CreateICmpEQ(length, load(module.word, string, stringSizeOffset, Memory::Header)),
         b.CreateICmpULT(b.CreatePtrToInt(end, module.word), blockEnd),
         b.CreateICmpULT(length, b.getInt64(rt::maxLength))});
    const auto inPlace = [&] {
      llvm::Value *longer = b.CreateAdd(length, b.getInt64(1));
      store(b.CreateTrunc(byte, b.getInt8Ty()), end, 0, Memory::Item);
      store(longer, string, lengthOffset, Memory::Length);
      store(longer, string, stringSizeOffset, Memory::Header);
      return Words{string};
    };
    return choose(fits, Odds::Likely, inPlace, byRuntime);
  };
  const auto addByte = [&] {
    return choose(b.CreateIsNotNull(b.CreateAnd(string, rt::shortStringBit)), Odds::Even, toShort,
                  toLong);
  };
  return choose(b.CreateICmpEQ(b.CreateAnd(suffix, UINT8_MAX), b.getInt64(ir::asciiHeader)),
                Odds::Likely, addByte, byRuntime)[0];
}

} // namespace stacc::codegen
