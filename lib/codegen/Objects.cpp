// Strings, closures, and the data stack in memory.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Value.h"

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

} // namespace

FunctionLowering::Header FunctionLowering::headerOfString(ValueId id) {
  llvm::Value *bits = bitsOf(id);
  llvm::Value *noText = llvm::ConstantPointerNull::get(module.pointer);
  const auto ofShort = [&] {
    llvm::Value *length = b.CreateAnd(b.CreateLShr(bits, rt::shortLengthShift), rt::shortCapacity);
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
  const auto byRuntime = [&] { return Words{callPrimitive(Primitive::StringAt, {bits, index})}; };
  if (!inlinesCommonCases)
    return byRuntime()[0];
  llvm::Value *text = headerOf(instruction.operands[0]).items;
  const auto fromAscii = [&] {
    llvm::Value *byte =
        load(b.getInt8Ty(), b.CreateInBoundsGEP(b.getInt8Ty(), text, index), 0, Memory::Item);
    return Words{b.CreateOr(b.CreateShl(b.CreateZExt(byte, module.word), rt::shortTextShift),
                            ir::asciiHeader)};
  };
  return choose(b.CreateIsNotNull(text), Odds::Likely, fromAscii, byRuntime)[0];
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
  const size_t count = instruction.operands.size();
  const auto format = [&](llvm::Value *block) {
    store(b.getInt32(instruction.imm), block, shapeOffset, Memory::Closure);
    store(b.getInt32(count), block, shapeOffset + sizeof(uint32_t), Memory::Closure);
  };
  llvm::Value *closure = allocate(rt::closureBlockSize(count), format, Primitive::NewClosure,
                                  {b.getInt64(instruction.imm), b.getInt64(count)});
  for (size_t i = 0; const ValueId capture : instruction.operands)
    storeValue(valueOf(capture), closure, sizeof(rt::Closure) + i++ * sizeof(rt::Value),
               Memory::Closure);
  return closure;
}

llvm::Value *FunctionLowering::shapeOf(llvm::Value *closure) {
  return b.CreateZExt(load(b.getInt32Ty(), closure, shapeOffset, Memory::Closure), module.word);
}

llvm::Value *FunctionLowering::nameOf(llvm::Value *ident) { return b.CreateAnd(ident, UINT32_MAX); }

void FunctionLowering::lowerPush(const Instruction &instruction) {
  llvm::Value *top = loadState(offsetof(rt::State, top));
  llvm::Value *end = b.CreateAdd(top, b.getInt64(instruction.operands.size() * sizeof(rt::Value)));
  failUnless(b.CreateICmpULE(
                 end, load(module.word, module.state, offsetof(rt::State, limit), Memory::Limit)),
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
                                          module.names, nameOf(bitsOf(instruction.operands[1])));
  const ir::Type any = module.source.types->any;
  const Value old = loadValue(any, slot, 0, Memory::Name);
  storeValue(valueOf(instruction.operands[0]), slot, 0, Memory::Name);
  changeCount(old, any, true);
}

} // namespace stacc::codegen
