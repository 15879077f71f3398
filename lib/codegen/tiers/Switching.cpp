// The part of FunctionLowering that counts runs, and moves a running loop to other code.
//
// A loop moves by leaving its values in the scratch words and making a tail call of its
// continuation, so the call stack looks the same afterwards. The accesses are volatile because
// LLVM takes some calls to touch no memory, though loops inside them may move too.
#include "lib/codegen/FunctionLowering.h"
#include "lib/codegen/tiers/PieceLowering.h"
#include "lib/codegen/tiers/Points.h"

#include <llvm/IR/MDBuilder.h>

namespace stacc::codegen {

FunctionLowering::Words FunctionLowering::receiveArguments() {
  if (!module.piece || module.piece->start == 0)
    return Words(llvm::make_pointer_range(target.args()));
  PieceLowering &piece = *module.piece;
  Words words;
  for (const auto [parameter, original] :
       llvm::zip_equal(function.parameters(), piece.continuations->handedTo(piece.start))) {
    llvm::LoadInst *last = nullptr;
    for (llvm::Type *type : module.wordsOf(function[parameter].type)) {
      last = b.CreateLoad(type, piece.boardWord(piece.plan.scratch() + words.size()), true);
      words.push_back(last);
    }
    // LLVM would have known as much, had it seen where the value came from.
    if (isNeverNegative(original) && module.source.fires(ir::Optimization::KnownSigns))
      last->setMetadata(
          llvm::LLVMContext::MD_range,
          llvm::MDBuilder(module.context)
              .createRange(b.getInt64(bounds[original].lowest),
                           b.getInt64(static_cast<uint64_t>(bounds[original].highest) + 1)));
  }
  return words;
}

void FunctionLowering::countRun(ir::BasicBlockId block) {
  PieceLowering &piece = *module.piece;
  const PointId point = block == 0 ? PointId{self} : loopAt(piece.plan, self, block);
  if (piece.tier != Tier::Quick || point == noPoint || (block == 0 && function.isTopLevel))
    return;
  if (module.debugInfo && block != 0)
    b.SetCurrentDebugLocation(
        module.debugInfo->locate(function[function.basicBlocks[block].body.front()].site));
  llvm::Constant *counter = piece.boardWord(piece.plan.counterOf(point));
  llvm::Value *left = b.CreateSub(b.CreateLoad(module.word, counter), b.getInt64(1));
  b.CreateStore(left, counter);
  auto *onward =
      llvm::BasicBlock::Create(module.context, "", &target, b.GetInsertBlock()->getNextNode());
  auto *polling = llvm::BasicBlock::Create(module.context, "", &target);
  b.CreateCondBr(b.CreateIsNotNull(left), onward, polling);

  b.SetInsertPoint(polling);
  if (block != 0)
    handOver(piece.continuations->handedTo(block));
  llvm::Value *code = b.CreateCall(piece.poll(), b.getInt64(point));
  if (block == 0) {
    b.CreateBr(onward);
  } else {
    // LLVM's quick selector gives up on a block with a tail call, so the loops share one.
    if (!piece.nextCode) {
      const llvm::IRBuilderBase::InsertPointGuard guard(b);
      b.SetInsertPoint(llvm::BasicBlock::Create(module.context, "", &target));
      continueIn(piece.nextCode = b.CreatePHI(module.pointer, 1));
    }
    piece.nextCode->addIncoming(code, polling);
    b.CreateCondBr(b.CreateIsNotNull(code), piece.nextCode->getParent(), onward);
  }
  b.SetInsertPoint(onward);
}

void FunctionLowering::lowerContinue(const Instruction &instruction) {
  const auto header = static_cast<ir::BasicBlockId>(instruction.imm);
  handOver(instruction.operands);
  continueIn(module.piece->codeOf(b, loopAt(module.piece->plan, self, header)));
}

void FunctionLowering::handOver(std::span<const ValueId> handed) {
  const PieceLowering &piece = *module.piece;
  Words words;
  for (const ValueId value : handed)
    appendWords(words, function[value].type, valueOf(value));
  for (const auto [index, word] : llvm::enumerate(words))
    b.CreateStore(word, piece.boardWord(piece.plan.scratch() + index), true);
}

void FunctionLowering::continueIn(llvm::Value *code) {
  if (callersSite)
    store(callersSite, module.state, offsetof(rt::State, site), Memory::State);
  Words unused;
  for (llvm::Type *parameter : target.getFunctionType()->params())
    unused.push_back(llvm::PoisonValue::get(parameter));
  llvm::CallInst *call = b.CreateCall(target.getFunctionType(), code, unused);
  call->setCallingConv(target.getCallingConv());
  finishTailCall(call);
}

llvm::FunctionCallee FunctionLowering::calleeOf(ir::FunctionId id) {
  llvm::Function *declared = module.functions[id];
  return {declared->getFunctionType(), module.piece ? module.piece->codeOf(b, id) : declared};
}

} // namespace stacc::codegen
