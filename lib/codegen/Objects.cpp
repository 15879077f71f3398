// Counts, strings, closures, and the data stack in memory.
#include "lib/codegen/FunctionLowering.h"

#include <climits>

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

constexpr size_t shapeOffset = sizeof(rt::Object);
constexpr size_t stringLengthOffset = sizeof(rt::Object);
constexpr size_t stringBytesOffset = stringLengthOffset + sizeof(int64_t);
constexpr size_t stringSizeOffset = stringBytesOffset + sizeof(char *);
static_assert(stringSizeOffset + sizeof(int64_t) == sizeof(rt::StringHead));

} // namespace

void FunctionLowering::changeCount(Value value, ir::Type type, bool releases) {
  if (!type->isCounted())
    return;
  const bool isSurelyCounted = type->is(kind::counted);
  if (!inlinesCommonCases && (releases || !isSurelyCounted)) {
    b.CreateCall(
        module.runtimeFunction(ast::primitive(releases ? Primitive::Release : Primitive::Retain)),
        {value.tag, value.bits});
    return;
  }
  const bool mayHaveText = type->mayBe(kind::heapString);
  llvm::Value *isCounted =
      hasTagAmong(value, type, kind::counted | (mayHaveText ? kind::string : 0));
  if (mayHaveText && type->mayBe(kind::shortString))
    isCounted = b.CreateAnd(b.CreateIsNull(b.CreateAnd(value.bits, rt::shortStringBit)), isCounted);
  when(isCounted, Odds::Even, [&] {
    llvm::Value *count = b.CreateAdd(load(module.word, value.bits, 0, Memory::Count),
                                     b.getInt64(releases ? -rt::countStep : rt::countStep));
    store(count, value.bits, 0, Memory::Count);
    if (releases)
      when(b.CreateICmpSLT(count, b.getInt64(rt::countStep)), Odds::Even, [&] {
        b.CreateCall(module.runtimeFunction(ast::primitive(Primitive::Destroy)),
                     {value.tag, value.bits});
      });
  });
}

FunctionLowering::View FunctionLowering::viewOfString(ValueId id) {
  llvm::Value *bits = bitsOf(id);
  llvm::Value *shortLength =
      b.CreateAnd(b.CreateLShr(bits, rt::shortLengthShift), rt::shortCapacity);
  llvm::Value *noText = llvm::ConstantPointerNull::get(module.pointer);
  if (function[id].type->is(kind::shortString))
    return {shortLength, noText};
  llvm::Value *isShort = b.CreateIsNotNull(b.CreateAnd(bits, rt::shortStringBit));
  llvm::Value *head = b.CreateSelect(isShort, module.emptyHead(), address(bits, 0));
  llvm::Value *length = load(module.word, head, stringLengthOffset, Memory::Length);
  llvm::Value *isAscii =
      b.CreateICmpEQ(length, load(module.word, head, stringSizeOffset, Memory::Header));
  llvm::Value *text = load(module.pointer, head, stringBytesOffset, Memory::Header);
  return {b.CreateSelect(isShort, shortLength, length), b.CreateSelect(isAscii, text, noText)};
}

llvm::Value *FunctionLowering::lowerStringAt(const Instruction &instruction) {
  llvm::Value *bits = bitsOf(instruction.operands[0]);
  llvm::Value *index = bitsOf(instruction.operands[1]);
  const auto byRuntime = [&] { return Words{callPrimitive(Primitive::StringAt, {bits, index})}; };
  if (!inlinesCommonCases)
    return byRuntime()[0];
  const auto character = [&](llvm::Value *byte) {
    return Words{b.CreateOr(b.CreateShl(b.CreateZExt(byte, module.word), rt::shortTextShift),
                            ir::asciiHeader)};
  };
  llvm::Value *text = viewOf(instruction.operands[0]).items;
  const auto fromHeap = [&] {
    return character(
        load(b.getInt8Ty(), b.CreateInBoundsGEP(b.getInt8Ty(), text, index), 0, Memory::Item));
  };
  const auto fromBits = [&] {
    llvm::Value *skipped = b.CreateMul(index, b.getInt64(CHAR_BIT));
    return character(b.CreateTrunc(b.CreateLShr(b.CreateLShr(bits, rt::shortTextShift), skipped),
                                   b.getInt8Ty()));
  };
  const auto otherwise = [&] {
    constexpr uint64_t topBitOfEachByte = 0x8080808080808000;
    llvm::Value *isShortAscii = b.CreateICmpEQ(
        b.CreateAnd(bits, topBitOfEachByte | rt::shortStringBit), b.getInt64(rt::shortStringBit));
    return choose(isShortAscii, Odds::Likely, fromBits, byRuntime);
  };
  return choose(b.CreateIsNotNull(text), Odds::Even, fromHeap, otherwise)[0];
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

llvm::Value *FunctionLowering::lowerMakeClosure(const Instruction &instruction) {
  llvm::Value *closure =
      callPrimitive(Primitive::NewClosure,
                    {b.getInt64(instruction.imm), b.getInt64(instruction.operands.size())});
  for (size_t i = 0; const ValueId capture : instruction.operands)
    storeValue(valueOf(capture), closure, sizeof(rt::Closure) + i++ * sizeof(rt::Value),
               Memory::Header);
  return closure;
}

llvm::Value *FunctionLowering::shapeOf(llvm::Value *closure) {
  return b.CreateZExt(load(b.getInt32Ty(), closure, shapeOffset, Memory::Header), module.word);
}

void FunctionLowering::lowerPush(const Instruction &instruction) {
  llvm::Value *top = loadState(offsetof(rt::State, top));
  llvm::Value *end = b.CreateAdd(top, b.getInt64(instruction.operands.size() * sizeof(rt::Value)));
  failUnless(b.CreateICmpULE(
                 end, load(module.word, module.state, offsetof(rt::State, limit), Memory::Fixed)),
             Primitive::FailDataOverflow);
  top = address(top, 0);
  for (size_t i = 0; const ValueId value : instruction.operands)
    storeValue(valueOf(value), top, i++ * sizeof(rt::Value), Memory::Stack);
  store(end, module.state, offsetof(rt::State, top), Memory::State);
}

FunctionLowering::Value FunctionLowering::lowerPop(ir::Type type) {
  llvm::Value *top =
      b.CreateSub(loadState(offsetof(rt::State, top)), b.getInt64(sizeof(rt::Value)));
  store(top, module.state, offsetof(rt::State, top), Memory::State);
  return loadValue(type, top, 0, Memory::Stack);
}

void FunctionLowering::lowerBindUnknown(const Instruction &instruction) {
  llvm::Value *slot = b.CreateInBoundsGEP(llvm::StructType::get(module.word, module.word),
                                          module.names, bitsOf(instruction.operands[1]));
  const ir::Type any = module.source.types->any;
  const Value old = loadValue(any, slot, 0, Memory::Name);
  storeValue(valueOf(instruction.operands[0]), slot, 0, Memory::Name);
  changeCount(old, any, true);
}

} // namespace stacc::codegen
