// Closures, and the data stack in memory.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Value.h"

namespace stacc::codegen {

using ast::Primitive;

llvm::Value *FunctionLowering::lowerMakeClosure(const Instruction &instruction) {
  const size_t count = instruction.operands.size();
  const auto format = [&](llvm::Value *block) {
    store(b.getInt32(instruction.imm), block, shapeOffset, Memory::Closure);
    store(b.getInt32(count), block, shapeOffset + sizeof(uint32_t), Memory::Closure);
  };
  llvm::Value *closure =
      allocate(b.getInt64(rt::closureBlockSize(count)), format, Primitive::NewClosure,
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

void FunctionLowering::lowerPutName(const Instruction &put) {
  const Value value = valueOf(put.operands[0]);
  const size_t slot = put.name() * sizeof(rt::Value);
  if (put.replaced && put.replaced->tag() && module.source.fires(ir::Optimization::SpareStores))
    store(asWord(value.bits), module.names, slot + offsetof(rt::Value, bits), Memory::Name);
  else
    storeValue(value, module.names, slot, Memory::Name);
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
