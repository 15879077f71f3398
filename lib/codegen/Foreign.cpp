// Calls of C functions, made directly in C's convention. No address is part of the code, so an
// object file is good in any process.
#include "runtime/foreign/Foreign.h"
#include "lib/codegen/FunctionLowering.h"
#include "lib/foreign/Function.h"

namespace stacc::codegen {
namespace {

using ast::Primitive;
using foreign::CType;
using Form = CType::Form;

/// Bytes and long strings keep the address of their contents in the same place.
constexpr size_t contentsOffset = sizeof(rt::Object) + sizeof(int64_t);

/// A pointer is an integer here, since the two travel alike.
llvm::Type *typeOf(llvm::IRBuilder<> &b, const CType &type) {
  if (type.form == Form::Void)
    return b.getVoidTy();
  if (type.form == Form::Real)
    return type.bits == 32 ? b.getFloatTy() : b.getDoubleTy();
  return b.getIntNTy(type.bits);
}

llvm::Value *narrow(llvm::IRBuilder<> &b, llvm::Value *value, const CType &type) {
  return type.form == Form::Real ? b.CreateFPTrunc(value, typeOf(b, type))
                                 : b.CreateTrunc(value, typeOf(b, type));
}

llvm::Value *widen(llvm::IRBuilder<> &b, llvm::Value *value, const CType &type) {
  return type.form == Form::Real ? b.CreateFPExt(value, b.getDoubleTy())
                                 : b.CreateIntCast(value, b.getInt64Ty(), type.isSigned);
}

llvm::Value *newCell(llvm::Function &function, llvm::Type *type) {
  llvm::BasicBlock &entry = function.getEntryBlock();
  return llvm::IRBuilder<>(&entry, entry.getFirstInsertionPt()).CreateAlloca(type);
}

} // namespace

/// A failure gives 0, so the next call tries again.
llvm::Value *FunctionLowering::lowerFindForeign(const Instruction &instruction) {
  llvm::Value *slot =
      new llvm::GlobalVariable(module.target, module.word, false,
                               llvm::GlobalValue::InternalLinkage, b.getInt64(0), "stacc.foreign");
  llvm::Value *known = load(module.word, slot, 0, Memory::State);
  const auto find = [&] {
    llvm::Value *found = callPrimitive(
        Primitive::FindForeign, {bitsOf(instruction.operands[0]), bitsOf(instruction.operands[1])});
    store(found, slot, 0, Memory::State);
    return Words{found};
  };
  return choose(b.CreateIsNull(known), Odds::Unlikely, find, [&] { return Words{known}; })[0];
}

llvm::Value *FunctionLowering::foreignArgument(ValueId operand, const CType &type) {
  if (type.form == Form::Real)
    return valueOf(operand).bits;
  if (type.form == Form::Integer || type.form == Form::Bool)
    return bitsOf(operand);
  return load(module.word, bitsOf(operand), contentsOffset, Memory::Any);
}

FunctionLowering::Value FunctionLowering::foreignResult(llvm::Value *value, const CType &type) {
  if (type.form != Form::String)
    return {nullptr, widen(b, value, type)};
  llvm::Value *string = callPrimitive(Primitive::ReadForeignString, {value});
  return {b.CreateExtractValue(string, 0), b.CreateExtractValue(string, 1)};
}

/// What the program has printed goes out before C can add to it.
llvm::Value *FunctionLowering::callC(llvm::Type *result, llvm::Value *callee,
                                     const Words &arguments) {
  llvm::Value *buffered = module.target.getOrInsertGlobal("stacc_buffered_output", module.word);
  when(b.CreateIsNotNull(load(module.word, buffered, 0, Memory::State)), Odds::Unlikely,
       [&] { callPrimitive(Primitive::FlushForForeign, {}); });

  llvm::Value *errors = module.target.getOrInsertGlobal(
      "stacc_foreign_errno", llvm::StructType::get(module.pointer, b.getInt32Ty()));
  llvm::Value *location =
      load(module.pointer, errors, offsetof(rt::ForeignErrno, location), Memory::State);
  store(b.getInt32(0), location, 0, Memory::State);

  llvm::SmallVector<llvm::Type *> types;
  for (llvm::Value *argument : arguments)
    types.push_back(argument->getType());
  // It costs one instruction to suit a function that C declares with `...`, such as `open`.
  llvm::CallInst *call = b.CreateCall(llvm::FunctionType::get(result, types, true),
                                      b.CreateIntToPtr(callee, module.pointer), arguments);
  store(load(b.getInt32Ty(), location, 0, Memory::State), errors, offsetof(rt::ForeignErrno, saved),
        Memory::State);
  return call;
}

void FunctionLowering::lowerCallForeign(ValueId id, const foreign::Prototype &prototype) {
  const std::vector<ValueId> &operands = function[id].operands;
  Words arguments;
  /// For each parameter, the operand that it takes, if it does.
  std::vector<ValueId> taken;
  for (auto next = operands.begin(); const foreign::Parameter &parameter : prototype.parameters) {
    const CType &type = parameter.type;
    taken.push_back(*next);
    llvm::Value *argument = parameter.takesOperand ? foreignArgument(*next++, type) : nullptr;
    if (parameter.pointsAtCell()) {
      arguments.push_back(newCell(target, typeOf(b, type)));
      b.CreateStore(argument ? narrow(b, argument, type)
                             : llvm::Constant::getNullValue(typeOf(b, type)),
                    arguments.back());
    } else {
      // An integer is known to fit, so its 64 bits are what C's own widening would give.
      arguments.push_back(type.form == Form::Real ? narrow(b, argument, type) : argument);
    }
  }

  llvm::Value *returned = callC(typeOf(b, prototype.result), bitsOf(operands.back()), arguments);

  // A string is read here, while the operands that it may point into are still alive.
  llvm::SmallVector<Value, 2> results;
  if (prototype.result.form != Form::Void)
    results.push_back(foreignResult(returned, prototype.result));
  for (const auto [index, parameter] : llvm::enumerate(prototype.parameters)) {
    if (parameter.pointsAtCell())
      results.push_back(
          foreignResult(b.CreateLoad(typeOf(b, parameter.type), arguments[index]), parameter.type));
    else if (parameter.givesResult)
      results.push_back(valueOf(taken[index]));
  }
  callResults[id] = std::move(results);
}

} // namespace stacc::codegen
