// Allocating, counting and freeing.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Value.h"

namespace stacc::codegen {

using ast::Primitive;
namespace kind = ir::kind;

llvm::Value *FunctionLowering::freeListFor(llvm::Value *size) {
  return b.CreateInBoundsGEP(module.word, address(module.heap, offsetof(rt::Heap, freeLists)),
                             b.CreateExactUDiv(size, b.getInt64(rt::granule)));
}

llvm::Value *FunctionLowering::allocate(llvm::Value *size,
                                        llvm::function_ref<void(llvm::Value *)> format,
                                        Primitive otherwise,
                                        llvm::ArrayRef<llvm::Value *> arguments) {
  const auto byRuntime = [&] { return Words{callPrimitive(otherwise, arguments)}; };
  if (!inlinesCommonCases || !rt::isSmall(0))
    return byRuntime()[0];
  llvm::Value *block = choose(
      b.CreateICmpULE(size, b.getInt64(rt::largestSmallBlock)), Odds::Likely,
      [&] { return Words{load(module.word, freeListFor(size), 0, Memory::State)}; },
      [&] { return Words{b.getInt64(0)}; })[0];
  const auto fromFreeList = [&] {
    store(load(module.word, block, 0, Memory::Count), freeListFor(size), 0, Memory::State);
    constexpr size_t counter = offsetof(rt::Heap, allocations);
    store(b.CreateAdd(load(module.word, module.heap, counter, Memory::State), b.getInt64(1)),
          module.heap, counter, Memory::State);
    store(b.getInt64(rt::countStep), block, 0, Memory::Count);
    format(block);
    return Words{block};
  };
  return choose(b.CreateIsNotNull(block), Odds::Likely, fromFreeList, byRuntime)[0];
}

/// `size` must be that of a small block.
void FunctionLowering::deallocate(llvm::Value *block, llvm::Value *size) {
  llvm::Value *freeList = freeListFor(size);
  store(load(module.word, freeList, 0, Memory::State), block, 0, Memory::Count);
  store(block, freeList, 0, Memory::State);
  // The next object here may have another layout, so no access of this one may move past this
  // point, whatever its kind of Memory. The fence costs no instruction.
  b.CreateFence(llvm::AtomicOrdering::SequentiallyConsistent, llvm::SyncScope::SingleThread);
}

/// For an object whose count has fallen to `count`, which is below one step.
void FunctionLowering::destroy(Value value, ir::Type type, llvm::Value *count) {
  const auto byRuntime = [&] {
    b.CreateCall(module.runtimeFunction(ast::primitive(Primitive::Destroy)),
                 {value.tag, value.bits});
    return Words();
  };
  if (type->is(kind::block) && type->blocks.size() == 1) {
    const std::vector<ir::Type> &captures = type->blocks[0].captures;
    const size_t size = rt::roundToGranule(rt::closureBlockSize(captures.size()));
    if (rt::isSmall(size) && llvm::none_of(captures, std::mem_fn(&ir::TypeInfo::isCounted)))
      return deallocate(value.bits, b.getInt64(size));
  }
  if (type->is(kind::record)) {
    std::set<size_t> sizes;
    bool holdsObjects = false;
    for (const ast::RecordId record : module.source.recordsOf(type)) {
      const std::vector<ir::Type> &fields = module.source.fieldTypes[record];
      if (!fields.empty())
        sizes.insert(rt::recordBlockSize(fields.size()));
      holdsObjects |= llvm::any_of(fields, std::mem_fn(&ir::TypeInfo::isCounted));
    }
    if (!holdsObjects && sizes.size() == 1 && rt::isSmall(*sizes.begin()))
      return deallocate(value.bits, b.getInt64(*sizes.begin()));
  }
  // Of lists, only a tuple is likely enough to be small.
  if (!type->is(kind::list) || !type->isTuple() || type->item->isCounted() || !rt::isSmall(0)) {
    byRuntime();
    return;
  }
  llvm::Value *size = loadSmallCount(value.bits, blockSizeOffset);
  llvm::Value *isSmall = b.CreateICmpULE(size, b.getInt64(rt::largestSmallBlock));
  const auto toFreeList = [&] {
    deallocate(value.bits, size);
    return Words();
  };
  choose(b.CreateAnd(b.CreateIsNull(count), isSmall), Odds::Likely, toFreeList, byRuntime);
}

void FunctionLowering::ifCounted(Value value, ir::Type type, llvm::function_ref<void()> action) {
  // A string or a record that is held in its own bits shares its tag with those that are not.
  ir::Kinds sharesTag = 0;
  for (const ir::Kinds alike : {kind::string, kind::record})
    if (type->mayBe(alike & kind::counted))
      sharesTag |= alike & ~kind::counted;
  llvm::Value *isCounted = hasTagAmong(value, type, kind::counted | sharesTag);
  if (type->mayBe(sharesTag))
    isCounted = b.CreateAnd(b.CreateIsNull(b.CreateAnd(value.bits, rt::shortStringBit)), isCounted);
  when(isCounted, Odds::Even, action);
}

llvm::Value *FunctionLowering::addToCount(Value object, int64_t step) {
  llvm::Value *count =
      b.CreateAdd(load(module.word, object.bits, 0, Memory::Count), b.getInt64(step));
  store(count, object.bits, 0, Memory::Count);
  return count;
}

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
  ifCounted(value, type, [&] {
    llvm::Value *count = addToCount(value, releases ? -rt::countStep : rt::countStep);
    if (releases)
      when(b.CreateICmpSLT(count, b.getInt64(rt::countStep)), Odds::Even,
           [&] { destroy(value, type, count); });
  });
}

} // namespace stacc::codegen
