#include "lib/codegen/tiers/PieceLowering.h"

#include "lib/codegen/FunctionLowering.h"

namespace stacc::codegen {

using llvm::GlobalValue;

PieceLowering::PieceLowering(ModuleLowering &module, const Plan &plan, Tier tier)
    : plan(plan), tier(tier), module(module) {
  module.piece = this;
}

void PieceLowering::run(std::span<const PointId> points, std::span<const PointId> copies) {
  module.declare();
  board = module.hostWords(boardSymbol, plan.boardWords());
  size_t nextCell = plan.firstCell();
  module.blockTable = tableFor(module.source.blockEntries, nextCell);
  module.identTable = tableFor(module.source.identEntries, nextCell);

  std::vector<llvm::Constant *> entries;
  for (const PointId point : points)
    entries.push_back(defined[point] = declare(point));
  for (const PointId point : copies)
    defined[point] = declare(point);
  for (const auto [point, target] : defined)
    lower(point, *target);
  for (llvm::Function *function : module.functions)
    if (function->isDeclaration())
      function->eraseFromParent();
  if (module.debugInfo)
    module.debugInfo->finish();

  auto *type = llvm::ArrayType::get(module.pointer, entries.size());
  module.target.insertGlobalVariable(
      new llvm::GlobalVariable(type, true, GlobalValue::ExternalLinkage,
                               llvm::ConstantArray::get(type, entries), entriesSymbol));
}

/// A continuation has its function's type and convention, so that a tail call can lead to it.
llvm::Function *PieceLowering::declare(PointId id) {
  const Point &point = plan.points[id];
  llvm::Function *target = module.functions[point.function];
  if (point.isLoop()) {
    const llvm::Function *whole = target;
    target = llvm::Function::Create(whole->getFunctionType(), GlobalValue::InternalLinkage,
                                    whole->getName() + ".loop", module.target);
    target->copyAttributesFrom(whole);
  }
  if (tier == Tier::Quick) {
    target->setName(target->getName() + ".quick");
  } else if (point.isOptimizable) {
    target->removeFnAttr(llvm::Attribute::OptimizeNone);
    target->removeFnAttr(llvm::Attribute::NoInline);
  }
  return target;
}

void PieceLowering::lower(PointId id, llvm::Function &target) {
  const Point &point = plan.points[id];
  const auto self = static_cast<ir::FunctionId>(point.function);
  const ir::Function &whole = module.source.functions[self];
  continuations.emplace(whole);
  start = static_cast<ir::BasicBlockId>(point.header);
  nextCode = nullptr;
  if (tier == Tier::Quick)
    return FunctionLowering(module, self, whole, target).run();
  ir::Function body = point.isLoop() ? continuations->from(start) : whole;
  body.isHot = point.isOptimizable;
  FunctionLowering(module, self, body, target).run();
}

ModuleLowering::EntryTable
PieceLowering::tableFor(const std::map<uint32_t, ir::FunctionId> &entries, size_t &nextCell) const {
  if (entries.empty())
    return {};
  const ModuleLowering::EntryTable table{boardWord(nextCell), entries.begin()->first};
  nextCell += entries.rbegin()->first - table.first + 1;
  return table;
}

llvm::Constant *PieceLowering::boardWord(size_t index) const {
  return llvm::ConstantExpr::getInBoundsGetElementPtr(module.word, board,
                                                      llvm::ConstantInt::get(module.word, index));
}

llvm::Value *PieceLowering::codeOf(llvm::IRBuilder<> &b, PointId point) const {
  if (const auto here = defined.find(point); tier == Tier::Optimized && here != defined.end())
    return here->second;
  // Any call may fill a slot, even one that LLVM has been told touches no memory.
  return b.CreateLoad(module.pointer, boardWord(Plan::slotOf(point)), /*isVolatile=*/true);
}

llvm::FunctionCallee PieceLowering::poll() const {
  return module.target.getOrInsertFunction(pollSymbol, module.pointer, module.word);
}

} // namespace stacc::codegen
