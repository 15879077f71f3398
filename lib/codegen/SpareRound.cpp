#include "lib/codegen/SpareRound.h"

#include "lib/codegen/Checks.h"

#include <llvm/IR/Constants.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

namespace stacc::codegen {

using namespace llvm;

SpareRound::SpareRound(Loop &loop, SlowPaths slowPaths)
    : header(loop.getHeader()),
      start(BasicBlock::Create(header->getContext(), "", header->getParent())) {
  copy(loop);
  if (slowPaths == SlowPaths::Move)
    takeOverSlowPaths();
  if (!sideExits.empty())
    joinValues();
}

void SpareRound::copy(Loop &loop) {
  BasicBlock *before = loop.getLoopPreheader();
  BasicBlock *latch = loop.getLoopLatch();
  Function &function = *header->getParent();
  LLVMContext &context = function.getContext();
  BasicBlock *retry = SplitBlock(before, before->getTerminator());
  BasicBlock *entry = SplitBlock(retry, retry->getTerminator());

  ValueToValueMapTy copies;
  SmallVector<BasicBlock *> round = {start};
  copies[entry] = start;
  BranchInst::Create(header, start);
  for (BasicBlock *block : loop.blocks())
    copies[block] = round.emplace_back(CloneBasicBlock(block, copies, "", &function));
  remapInstructionsInBlocks(round, copies);
  const auto copyOf = [&](Value *value) { return copies.count(value) ? &*copies[value] : value; };
  for (const auto [block, spare] : zip_equal(loop.blocks(), drop_begin(round))) {
    blocks.emplace_back(block, spare);
    for (const auto [original, twin] : zip_equal(*block, *spare))
      values.emplace_back(&original, &twin);
  }
  auto *copiedLatch = cast<BasicBlock>(copyOf(latch));

  for (PHINode &carried : header->phis()) {
    auto *next = PHINode::Create(carried.getType(), 2, "", retry->begin());
    next->addIncoming(carried.getIncomingValueForBlock(entry), before);
    next->addIncoming(copyOf(carried.getIncomingValueForBlock(latch)), copiedLatch);
    carried.setIncomingValueForBlock(entry, next);
    auto *twin = cast<PHINode>(copyOf(&carried));
    twin->setIncomingValueForBlock(start, next);
    twin->removeIncomingValue(copiedLatch);
  }
  SmallVector<BasicBlock *> exits;
  loop.getUniqueExitBlocks(exits);
  for (BasicBlock *exit : exits)
    for (PHINode &result : exit->phis())
      for (unsigned i = result.getNumIncomingValues(); i-- > 0;)
        result.addIncoming(copyOf(result.getIncomingValue(i)),
                           cast<BasicBlock>(copyOf(result.getIncomingBlock(i))));

  Instruction *repeat = copiedLatch->getTerminator();
  repeat->replaceSuccessorWith(cast<BasicBlock>(copyOf(header)), retry);
  MDNode *staysWhole =
      MDNode::get(context, MDString::get(context, "llvm.loop.unswitch.nontrivial.disable"));
  repeat->setMetadata(LLVMContext::MD_loop,
                      makePostTransformationMetadata(context, nullptr, {}, {staysWhole}));
  ReplaceInstWithInst(retry->getTerminator(),
                      BranchInst::Create(entry, start, ConstantInt::getTrue(context)));
}

void SpareRound::takeOverSlowPaths() {
  const DenseMap<BasicBlock *, BasicBlock *> copyOf(blocks.begin(), blocks.end());
  for (BasicBlock *block : make_first_range(blocks)) {
    const SmallVector<Check, 2> checks = checksOf(*block);
    if (checks.empty())
      continue;
    Instruction *branch = block->getTerminator();
    const unsigned slowSide = checks[0].outcome ? 1 : 0;
    BasicBlock *slow = branch->getSuccessor(slowSide);
    BasicBlock *fast = branch->getSuccessor(1 - slowSide);
    if (slow == header || slow == fast || !copyOf.contains(slow) || !copyOf.contains(fast))
      continue;
    BasicBlock *spare = copyOf.at(slow);
    for (const auto [original, twin] : zip_equal(slow->phis(), spare->phis()))
      twin.addIncoming(original.removeIncomingValue(block, false), block);
    branch->setSuccessor(slowSide, spare);
    sideExits.insert(block);
  }
}

/// A value that the copy uses may now have been computed before the round left the loop.
void SpareRound::joinValues() {
  SSAUpdater updater;
  for (const auto [original, twin] : values) {
    SmallVector<Use *> distant;
    for (Use &use : twin->uses())
      if (const auto *user = cast<Instruction>(use.getUser());
          isa<PHINode>(user) || user->getParent() != twin->getParent())
        distant.push_back(&use);
    if (distant.empty())
      continue;
    updater.Initialize(twin->getType(), "");
    updater.AddAvailableValue(original->getParent(), original);
    updater.AddAvailableValue(twin->getParent(), twin);
    for (Use *use : distant)
      updater.RewriteUse(*use);
  }
}

} // namespace stacc::codegen
