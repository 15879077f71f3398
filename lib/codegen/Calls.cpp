// Calls of the runtime, of other functions and of unknown code, and returns.
#include "lib/codegen/FunctionLowering.h"
#include "lib/foreign/Function.h"

namespace stacc::codegen {

using ast::Primitive;

namespace {

/// Of a call that gives a new list or bytes at once, with no test for failure.
std::optional<size_t> operandThatIsLength(const ir::Instruction &call) {
  static const ast::Builtin *const zeros = ast::findCoreWord("zeros");
  if (call.type &&
      (call.calls(Primitive::ListFill) || call.calls(Primitive::BytesFill) || call.callee == zeros))
    return 0;
  return call.type && call.calls(Primitive::ListRange) ? std::optional<size_t>(1) : std::nullopt;
}

} // namespace

/// Tells whatever is called next which word is running.
void FunctionLowering::announceSite() {
  const image::SiteId index = module.image.site(site);
  llvm::Value *own = b.getInt64(index == image::noSite ? UINT64_MAX : index);
  store(site == ir::inheritedSite && callersSite ? callersSite : own, module.state,
        offsetof(rt::State, site), Memory::State);
}

llvm::CallInst *FunctionLowering::callPrimitive(Primitive primitive,
                                                llvm::ArrayRef<llvm::Value *> arguments) {
  announceSite();
  llvm::CallInst *call = nullptr;
  withTrueCounts(
      [&] { call = b.CreateCall(module.runtimeFunction(ast::primitive(primitive)), arguments); });
  return call;
}

void FunctionLowering::failUnless(llvm::Value *flag, Primitive failure) {
  auto *success =
      llvm::BasicBlock::Create(module.context, "", &target, b.GetInsertBlock()->getNextNode());
  auto *failing = llvm::BasicBlock::Create(module.context, "", &target);
  branch(flag, success, failing, Odds::Likely);
  b.SetInsertPoint(failing);
  callPrimitive(failure, {});
  b.CreateUnreachable();
  b.SetInsertPoint(success);
}

void FunctionLowering::lowerCallRuntime(ValueId id) {
  const Instruction &instruction = function[id];
  const ast::Builtin &builtin = *instruction.callee;
  if (const foreign::Function *callee = foreign::functionOf(builtin))
    return lowerCallForeign(id, callee->prototype);
  if (instruction.calls(Primitive::FindForeign))
    return giveCallResult(id, {nullptr, lowerFindForeign(instruction)});
  if (inlinesCommonCases && instruction.calls(Primitive::StringConcat) &&
      function[instruction.operands[1]].type->is(ir::kind::shortString))
    return giveCallResult(id, {nullptr, lowerStringConcat(instruction)});
  if (inlinesCommonCases && instruction.calls(Primitive::ListShrink) &&
      instruction.type->item->tag())
    return giveCallResult(id, {nullptr, lowerShrink(instruction.operands[0])});
  Words arguments;
  for (size_t i = 0; const ValueId operand : instruction.operands) {
    const char letter = builtin.signature[i++];
    const Value value = valueOf(operand);
    if (isPassedAsValue(letter))
      arguments.push_back(value.tag);
    arguments.push_back(letter == 'f' ? value.bits : asWord(value.bits));
  }
  if (!instruction.isArithmeticCall())
    announceSite();
  llvm::CallInst *call = b.CreateCall(module.runtimeFunction(builtin), arguments);
  if (instruction.isArithmeticCall())
    call->setDoesNotAccessMemory();
  if (const std::optional<size_t> count = operandThatIsLength(instruction); count && function.isHot)
    defineSizedList(id, call, bitsOf(instruction.operands[*count]));
  else if (call->getType()->isStructTy())
    giveCallResult(id, {b.CreateExtractValue(call, 0), b.CreateExtractValue(call, 1)});
  else if (!call->getType()->isVoidTy())
    giveCallResult(id, {nullptr, call});
}

void FunctionLowering::giveCallResult(ValueId id, Value result) {
  if (function[id].type)
    define(id, as(function[id].type, result));
  else
    callResults[id] = {result};
}

void FunctionLowering::finishTailCall(llvm::CallInst *call) {
  call->setTailCallKind(llvm::CallInst::TCK_MustTail);
  if (call->getType()->isVoidTy())
    b.CreateRetVoid();
  else
    b.CreateRet(call);
}

void FunctionLowering::lowerCall(ValueId id) {
  const Instruction &instruction = function[id];
  const ir::Function &callee = module.source.functions[instruction.target()];
  Words arguments;
  for (const auto [parameter, operand] : llvm::zip_equal(callee.parameters(), instruction.operands))
    appendWords(arguments, callee[parameter].type, valueOf(operand));
  if (module.inheritsSite[instruction.target()])
    announceSite();
  llvm::CallInst *call = b.CreateCall(calleeOf(instruction.target()), arguments);
  call->setCallingConv(module.functions[instruction.target()]->getCallingConv());
  if (instruction.op == Op::TailCall)
    return finishTailCall(call);

  const ResultLayout layout = module.resultsOf(callee);
  // On the call alone: the callee does write to memory on its way to an error that ends the run.
  // Only in hot code, since FastISel drops such a call even if it would never return.
  if (const llvm::ModRefInfo effect = module.touchesMemory[instruction.target()];
      function.isHot && !llvm::isModSet(effect) && module.source.fires(ir::Optimization::PureCalls))
    call->setMemoryEffects(llvm::MemoryEffects(effect));
  Words words;
  for (unsigned i = 0, inRegisters = 0; i < layout.words.size(); ++i) {
    if (!layout.isInRegister[i])
      words.push_back(
          load(layout.words[i], module.resultOverflow(), i * sizeof(uint64_t), Memory::Stack));
    else
      words.push_back(layout.returned->isStructTy() ? b.CreateExtractValue(call, inRegisters++)
                                                    : call);
  }
  llvm::ArrayRef<llvm::Value *> rest = words;
  for (const ir::Type type : callee.results)
    callResults[id].push_back(takeValue(type, rest));
}

void FunctionLowering::lowerResult(ValueId id) {
  const Instruction &result = function[id];
  define(id, as(result.type, callResults[result.operands[0]][result.imm]));
}

void FunctionLowering::lowerCallUnknown(const Instruction &instruction) {
  const Value code = valueOf(instruction.operands[0]);
  const auto lookUp = [&](const ModuleLowering::EntryTable &table, llvm::Value *key) {
    // No such value exists where there is no table.
    if (!table.entries)
      return Words{llvm::ConstantPointerNull::get(module.pointer)};
    llvm::Value *slot = b.CreateInBoundsGEP(module.pointer, table.entries,
                                            b.CreateSub(key, b.getInt64(table.first)));
    // The JIT rewrites its tables as better code arrives.
    return Words{load(module.pointer, slot, 0, module.piece ? Memory::Any : Memory::Fixed)};
  };
  llvm::Value *entry = choose(
      hasTagAmong(code, function[instruction.operands[0]].type, ir::kind::block), Odds::Even,
      [&] { return lookUp(module.blockTable, shapeOf(code.bits)); },
      [&] { return lookUp(module.identTable, nameOf(code.bits)); })[0];
  announceSite();
  llvm::CallInst *call = b.CreateCall(llvm::FunctionType::get(b.getVoidTy(), {module.word}, false),
                                      entry, {code.bits});
  call->setCallingConv(llvm::CallingConv::Tail);
  if (instruction.op == Op::TailCallUnknown)
    finishTailCall(call);
}

void FunctionLowering::lowerCheckCallDepth() {
  llvm::Value *frame =
      b.CreateIntrinsic(llvm::Intrinsic::addressofreturnaddress, {module.pointer}, {});
  llvm::Value *limit =
      load(module.pointer, module.state, offsetof(rt::State, callStackLimit), Memory::Limit);
  failUnless(b.CreateICmpUGE(frame, limit), Primitive::FailCallOverflow);
}

void FunctionLowering::lowerReturn(const Instruction &instruction) {
  const ResultLayout layout = module.resultsOf(function);
  Words words;
  for (size_t i = 0; const ValueId operand : instruction.operands)
    appendWords(words, function.results[i++], valueOf(operand));
  if (layout.returned->isVoidTy()) {
    b.CreateRetVoid();
    return;
  }
  // An error returns nothing that anyone reads.
  llvm::Value *returned = llvm::PoisonValue::get(layout.returned);
  for (unsigned i = 0, inRegisters = 0; i < words.size(); ++i) {
    if (!layout.isInRegister[i])
      store(words[i], module.resultOverflow(), i * sizeof(uint64_t), Memory::Stack);
    else
      returned = layout.returned->isStructTy()
                     ? b.CreateInsertValue(returned, words[i], inRegisters++)
                     : words[i];
  }
  b.CreateRet(returned);
}

} // namespace stacc::codegen
