// Blocks, values and memory, and the dispatch on each instruction.
#include "lib/codegen/FunctionLowering.h"

#include "lib/codegen/HoistChecks.h"
#include "lib/codegen/Rotations.h"

#include <llvm/IR/MDBuilder.h>

#include <bit>

namespace stacc::codegen {

FunctionLowering::FunctionLowering(ModuleLowering &module, ir::FunctionId id,
                                   const ir::Function &function, llvm::Function &target)
    : module(module), self(id), function(function), target(target), plan(module.source, function),
      b(module.context), phis(function.basicBlocks.size()), values(function.values.size()),
      headers(values.size()),
      describesMemory(function.isHot && module.source.fires(ir::Optimization::AliasInfo)) {}

void FunctionLowering::run() {
  for (ir::BasicBlockId id = {}; id < function.basicBlocks.size(); ++id) {
    blocks.push_back(llvm::BasicBlock::Create(module.context, "", &target));
    if (id > 0)
      makeParameters(id);
  }
  b.SetInsertPoint(blocks[0]);
  if (module.debugInfo) {
    b.SetCurrentDebugLocation(module.debugInfo->begin(function, target));
    module.debugInfo->locals().declare(function, b);
  }
  if (module.inheritsSite[self])
    callersSite = loadState(offsetof(rt::State, site));
  const Words arguments = receiveArguments();
  llvm::ArrayRef<llvm::Value *> rest = arguments;
  for (const ValueId parameter : function.parameters())
    values[parameter] = takeValue(function[parameter].type, rest);
  for (ValueId id = {}; id < values.size(); ++id)
    if (function[id].isConstant() && plan.needsHeader[id])
      define(id, valueOf(id));
  blocks[0] = b.GetInsertBlock();
  for (ir::BasicBlockId id = {}; id < blocks.size(); ++id)
    lowerBlock(id);
  if (function.isHot)
    findRotations(target, module.source);
}

void FunctionLowering::makeParameters(ir::BasicBlockId id) {
  b.SetInsertPoint(blocks[id]);
  const auto phi = [&](llvm::Type *type) { return phis[id].emplace_back(b.CreatePHI(type, 2)); };
  for (const ValueId parameter : function.basicBlocks[id].parameters) {
    const ir::Type type = function[parameter].type;
    Words words;
    for (llvm::Type *word : module.wordsOf(type))
      words.push_back(phi(word));
    llvm::ArrayRef<llvm::Value *> rest = words;
    values[parameter] = takeValue(type, rest);
    if (isArray(type) && plan.needsHeader[parameter])
      headers[parameter] = {phi(module.word), phi(module.pointer)};
    if (plan.carriesUniqueness[parameter])
      headers[parameter].isUnique = phi(b.getInt1Ty());
  }
}

void FunctionLowering::lowerJump(const Instruction &jump, ir::BasicBlockId to) {
  Words words;
  for (size_t i = 0; const ValueId parameter : function.basicBlocks[to].parameters) {
    const ValueId argument = jump.operands[i++];
    const ir::Type type = function[parameter].type;
    appendWords(words, type, valueOf(argument));
    if (isArray(type) && plan.needsHeader[parameter]) {
      const Header header = headerOf(argument);
      words.append({header.length, header.items});
    }
    if (plan.carriesUniqueness[parameter])
      words.push_back(isUnique(argument));
  }
  for (const auto [phi, word] : llvm::zip_equal(phis[to], words))
    phi->addIncoming(word, b.GetInsertBlock());
  llvm::BranchInst *branch = b.CreateBr(blocks[to]);
  if (blocks[to]->getTerminator())
    branch->setMetadata(llvm::LLVMContext::MD_loop, markOfLoop(to));
}

llvm::MDNode *FunctionLowering::markOfLoop(ir::BasicBlockId header) {
  if (header == ir::none || !function.isHot ||
      !module.source.switches.allows(ir::Optimization::HoistChecks))
    return nullptr;
  llvm::MDNode *&mark = loopMarks[header];
  if (!mark) {
    mark = llvm::MDNode::getDistinct(module.context, {nullptr});
    mark->replaceOperandWith(0, mark);
  }
  return mark;
}

void FunctionLowering::lowerBlock(ir::BasicBlockId id) {
  const ir::BasicBlock &block = function.basicBlocks[id];
  b.SetInsertPoint(blocks[id]);
  inlinesCommonCases = function.isHot && !block.isFailure;
  uncounted = uncountedAt.lookup(id);
  for (const ValueId parameter : block.parameters)
    define(parameter, values[parameter]);
  if (module.piece)
    countRun(id);
  for (const ValueId value : block.body) {
    if (const ir::SiteId next = function[value].site; next != ir::noSite)
      site = next;
    if (module.debugInfo)
      b.SetCurrentDebugLocation(module.debugInfo->locate(function[value]));
    if (plan.needsStoredLengths[value])
      storeLateLengths(function[value]);
    heldMark = markOfLoop(plan.heldInLoop[value]);
    if (putsOffCounts(function[value], block))
      continue;
    lower(value, block);
    if (heir != ir::none)
      uncounted.erase(llvm::find(uncounted, heir));
  }
}

void FunctionLowering::lower(ValueId id, const ir::BasicBlock &block) {
  const Instruction &instruction = function[id];
  const std::vector<ValueId> &operands = instruction.operands;
  const auto imm = static_cast<size_t>(instruction.imm);
  const auto gives = [&](llvm::Value *bits) { define(id, as(instruction.type, {nullptr, bits})); };
  switch (instruction.op) {
  case Op::Select: {
    const Value ifTrue = as(instruction.type, valueOf(operands[1]));
    const Value ifFalse = as(instruction.type, valueOf(operands[2]));
    llvm::Value *flag = truthOf(operands[0]);
    return define(
        id, {ifTrue.tag == ifFalse.tag ? ifTrue.tag : b.CreateSelect(flag, ifTrue.tag, ifFalse.tag),
             b.CreateSelect(flag, ifTrue.bits, ifFalse.bits)});
  }
  case Op::Narrow:
  case Op::Opaque:
    return define(id, as(instruction.type, valueOf(operands[0])));
  case Op::Length:
    return gives(lengthOf(operands[0]));
  case Op::StringAt:
    return gives(lowerStringAt(instruction));
  case Op::StringEqual:
    return gives(lowerStringEqual(instruction));
  case Op::RecordType:
    return gives(lowerRecordType(operands[0]));
  case Op::Locate:
    return gives(lowerLocate(instruction));
  case Op::ItemAt:
    return lowerItemAt(id);
  case Op::Make:
  case Op::Remake:
    return lowerMake(id);
  case Op::Dismantle:
    return lowerDismantle(id, block);
  case Op::Slice:
    return lowerSlice(id);
  case Op::NewList:
    return lowerNewList(id);
  case Op::ListPush:
    return lowerListPush(id);
  case Op::SetItem:
    return lowerSetItem(id);
  case Op::Unshare:
    return lowerUnshare(id);
  case Op::Vacate:
    return lowerVacate(id);
  case Op::Append:
    return lowerAppend(id);
  case Op::MakeClosure:
    return gives(lowerMakeClosure(instruction));
  case Op::ShapeOf:
    return gives(shapeOf(bitsOf(operands[0])));
  case Op::Capture:
    return define(id, loadValue(instruction.type, bitsOf(operands[0]),
                                sizeof(rt::Closure) + imm * sizeof(rt::Value), Memory::Closure));
  case Op::LoadName:
  case Op::TakeName:
    return define(id,
                  loadValue(instruction.type, module.names, imm * sizeof(rt::Value), Memory::Name));
  case Op::PutName:
    return lowerPutName(instruction);
  case Op::RestoreName:
    return;
  case Op::BindUnknown:
    return lowerBindUnknown(instruction);
  case Op::Push:
    return lowerPush(instruction);
  case Op::Pop:
    return define(id, lowerPop(instruction.type));
  case Op::StackDepth: {
    llvm::Value *top = loadState(offsetof(rt::State, top));
    return gives(b.CreateLShr(b.CreateSub(top, loadState(offsetof(rt::State, floor))),
                              std::countr_zero(sizeof(rt::Value))));
  }
  case Op::ReadState:
    return gives(loadState(imm));
  case Op::WriteState:
    store(bitsOf(operands[0]), module.state, imm, Memory::State);
    return;
  case Op::CallRuntime:
    return lowerCallRuntime(id);
  case Op::Call:
  case Op::TailCall:
    return lowerCall(id);
  case Op::CallUnknown:
  case Op::TailCallUnknown:
    return lowerCallUnknown(instruction);
  case Op::Result:
    return lowerResult(id);
  case Op::CheckCallDepth:
    return lowerCheckCallDepth();
  case Op::ShowLocal:
    if (module.debugInfo) {
      const Value shown = operands.empty() ? Value() : valueOf(operands[0]);
      module.debugInfo->locals().show(instruction, shown.tag, shown.bits, b);
    }
    return;
  case Op::KeepAlive:
    return;
  case Op::Retain:
  case Op::Release:
    if (function[operands[0]].op == Op::Dismantle)
      return dropHusk(operands[0]);
    return changeCount(valueOf(operands[0]), function[operands[0]].type,
                       instruction.op == Op::Release);
  case Op::Jump:
    return lowerJump(instruction, block.successors[0]);
  case Op::Branch:
    for (const ir::BasicBlockId next : block.successors)
      uncountedAt[next] = uncounted;
    return branch(truthOf(operands[0]), blocks[block.successors[0]], blocks[block.successors[1]],
                  function.basicBlocks[block.successors[1]].isFailure ? Odds::Likely : Odds::Even);
  case Op::Return:
  case Op::Unwind:
    return lowerReturn(instruction);
  case Op::Continue:
    return lowerContinue(instruction);
  case Op::Unreachable:
    b.CreateUnreachable();
    return;
  default:
    return gives(lowerScalar(instruction));
  }
}

void FunctionLowering::define(ValueId id, Value value) {
  values[id] = value;
  if (plan.needsHeader[id] && !headers[id].length) {
    const Header header = headerOf(id);
    headers[id] = header;
  }
}

FunctionLowering::Value FunctionLowering::valueOf(ValueId id) {
  if (values[id].bits)
    return values[id];
  const Instruction &constant = function[id];
  if (constant.op == Op::Constant)
    return as(constant.type, {nullptr, b.getInt64(constant.imm)});
  return loadValue(constant.type, module.constants,
                   module.image.constant(constant.imm) * sizeof(rt::Value), Memory::Fixed);
}

llvm::Value *FunctionLowering::truthOf(ValueId flag) {
  llvm::Value *bits = bitsOf(flag);
  if (auto *widened = llvm::dyn_cast<llvm::SExtInst>(bits))
    return widened->getOperand(0);
  return b.CreateIsNotNull(bits);
}

FunctionLowering::Value FunctionLowering::as(ir::Type type, Value value) {
  const std::optional<rt::Tag> tag = type->tag();
  return {tag ? tagConstant(*tag) : value.tag,
          b.CreateBitCast(value.bits, tag == rt::Tag::Float ? module.real : module.word)};
}

void FunctionLowering::appendWords(Words &words, ir::Type type, Value value) {
  value = as(type, value);
  if (!type->tag())
    words.push_back(value.tag);
  words.push_back(value.bits);
}

FunctionLowering::Value FunctionLowering::takeValue(ir::Type type,
                                                    llvm::ArrayRef<llvm::Value *> &words) {
  const size_t count = type->tag() ? 1 : 2;
  const Value value = as(type, {words[0], words[count - 1]});
  words = words.drop_front(count);
  return value;
}

llvm::Value *FunctionLowering::address(llvm::Value *base, size_t offset) {
  if (base->getType() != module.pointer)
    base = b.CreateIntToPtr(base, module.pointer);
  return offset == 0 ? base : b.CreateConstInBoundsGEP1_64(b.getInt8Ty(), base, offset);
}

llvm::LoadInst *FunctionLowering::load(llvm::Type *type, llvm::Value *base, size_t offset,
                                       Memory memory) {
  llvm::LoadInst *loaded = b.CreateLoad(type, address(base, offset));
  if (heldMark && memory != Memory::Count)
    loaded->setMetadata(heldInLoop, heldMark);
  if (!describesMemory)
    return loaded;
  loaded->setMetadata(llvm::LLVMContext::MD_tbaa, module.aliasTag(memory));
  if (memory == Memory::Fixed)
    loaded->setMetadata(llvm::LLVMContext::MD_invariant_load,
                        llvm::MDNode::get(module.context, {}));
  if (memory == Memory::Length)
    loaded->setMetadata(
        llvm::LLVMContext::MD_range,
        llvm::MDBuilder(module.context).createRange(b.getInt64(0), b.getInt64(rt::maxLength + 1)));
  return loaded;
}

llvm::StoreInst *FunctionLowering::store(llvm::Value *value, llvm::Value *base, size_t offset,
                                         Memory memory) {
  llvm::StoreInst *stored = b.CreateStore(value, address(base, offset));
  if (describesMemory)
    stored->setMetadata(llvm::LLVMContext::MD_tbaa, module.aliasTag(memory));
  return stored;
}

FunctionLowering::Value FunctionLowering::loadValue(ir::Type type, llvm::Value *base, size_t offset,
                                                    Memory memory) {
  llvm::Value *tag = type->tag() ? nullptr : load(module.word, base, offset, memory);
  return as(type, {tag, load(module.wordsOf(type).back(), base, offset + offsetof(rt::Value, bits),
                             memory)});
}

void FunctionLowering::storeValue(Value value, llvm::Value *base, size_t offset, Memory memory) {
  store(value.tag, base, offset, memory);
  store(asWord(value.bits), base, offset + offsetof(rt::Value, bits), memory);
}

void FunctionLowering::branch(llvm::Value *flag, llvm::BasicBlock *ifTrue,
                              llvm::BasicBlock *ifFalse, Odds odds) {
  llvm::MDBuilder metadata(module.context);
  b.CreateCondBr(flag, ifTrue, ifFalse,
                 odds == Odds::Even || !function.isHot ? nullptr
                 : odds == Odds::Likely                ? metadata.createLikelyBranchWeights()
                                                       : metadata.createUnlikelyBranchWeights());
}

FunctionLowering::Words FunctionLowering::choose(llvm::Value *flag, Odds odds,
                                                 llvm::function_ref<Words()> ifTrue,
                                                 llvm::function_ref<Words()> ifFalse) {
  if (auto *known = llvm::dyn_cast<llvm::ConstantInt>(flag))
    return known->isOne() ? ifTrue() : ifFalse();
  llvm::BasicBlock *following = b.GetInsertBlock()->getNextNode();
  const auto newBlock = [&] {
    return llvm::BasicBlock::Create(module.context, "", &target, following);
  };
  std::array sides = {newBlock(), newBlock()};
  llvm::BasicBlock *join = newBlock();
  branch(flag, sides[0], sides[1], odds);
  std::array<Words, 2> results;
  for (size_t i = 0; i < sides.size(); ++i) {
    b.SetInsertPoint(sides[i]);
    results[i] = i == 0 ? ifTrue() : ifFalse();
    sides[i] = b.GetInsertBlock();
    b.CreateBr(join);
  }
  b.SetInsertPoint(join);
  Words joined;
  for (const auto [first, second] : llvm::zip_equal(results[0], results[1])) {
    llvm::PHINode *phi = b.CreatePHI(first->getType(), 2);
    phi->addIncoming(first, sides[0]);
    phi->addIncoming(second, sides[1]);
    joined.push_back(phi);
  }
  return joined;
}

void FunctionLowering::when(llvm::Value *flag, Odds odds, llvm::function_ref<void()> action) {
  const auto acting = [&] {
    action();
    return Words();
  };
  choose(flag, odds, acting, [] { return Words(); });
}

} // namespace stacc::codegen
