// Parts of sequences. The inline cases are those that need no new memory.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Room.h"

#include <climits>

namespace stacc::codegen {

using ast::Primitive;
namespace kind = ir::kind;

void FunctionLowering::lowerSlice(ValueId id) {
  const Instruction &slice = function[id];
  if (inlinesCommonCases && slice.type->is(kind::list))
    return lowerListSlice(id);
  if (inlinesCommonCases && slice.type->is(kind::string) && plan.isIndexed[slice.operands[0]])
    return define(id, as(slice.type, {nullptr, lowerStringSlice(slice)}));
  const Primitive primitive = slice.type->is(kind::list)    ? Primitive::ListSlice
                              : slice.type->is(kind::bytes) ? Primitive::BytesSlice
                                                            : Primitive::StringSlice;
  define(id, as(slice.type, callOnOperands(primitive, slice.operands)));
}

/// A list with one holder is narrowed where it is, as a stack or a queue is at each step.
void FunctionLowering::lowerListSlice(ValueId id) {
  const Instruction &slice = function[id];
  const ir::Type item = function[slice.operands[0]].type->item;
  const Header header = headerOf(slice.operands[0]);
  llvm::Value *list = bitsOf(slice.operands[0]);
  llvm::Value *from = bitsOf(slice.operands[1]);
  llvm::Value *to = bitsOf(slice.operands[2]);
  llvm::Value *length = b.CreateSub(to, from, "", true, true);

  llvm::Value *size = loadSmallCount(list, blockSizeOffset);
  llvm::Value *largestSize =
      b.CreateAdd(b.CreateMul(length, b.getInt64(sizeof(uint64_t) * rt::sparsestFill)),
                  b.getInt64(rt::largestSmallBlock));
  llvm::Value *fits = b.CreateAnd(isUnique(slice.operands[0]), b.CreateICmpULE(size, largestSize));
  if (item->isCounted())
    fits = b.CreateAnd(fits, b.CreateICmpEQ(b.CreateSub(header.length, length), b.getInt64(1)));
  const auto inPlace = [&] {
    Value lost;
    if (item->isCounted())
      lost = loadItem(item, list, header, b.CreateSelect(b.CreateIsNull(from), to, b.getInt64(0)));
    // A queue that falls empty keeps its room.
    llvm::Value *step = b.CreateSelect(b.CreateIsNull(length), b.getInt64(0), from);
    llvm::Value *items = itemAddress(header, step);
    store(length, list, lengthOffset, Memory::Length);
    if (function.knownInteger(slice.operands[1]) != 0) {
      llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
      llvm::Value *isUniform = b.CreateICmpULT(tags, b.getInt64(rt::uniformTagLimit));
      llvm::Value *capacity = b.CreateSub(loadSmallCount(list, capacityOffset), step);
      store(items, list, itemsOffset, Memory::Header);
      store(b.CreateSelect(isUniform, tags, b.CreateAdd(tags, step)), list, tagsOffset,
            Memory::Header);
      store(b.CreateTrunc(capacity, b.getInt32Ty()), list, capacityOffset, Memory::Header);
    }
    if (item->isCounted())
      releaseDropped(lost, item);
    return Words{list, items};
  };
  const Words part = choose(fits, Odds::Likely, inPlace, [&] {
    llvm::Value *other = callOnOperands(Primitive::ListSlice, slice.operands).bits;
    return Words{other, loadHeader(other).items};
  });
  headers[id] = {length, part[1]};
  define(id, as(slice.type, {nullptr, part[0]}));
}

/// A few ASCII characters are one load, since the text of any string spans at least a word.
llvm::Value *FunctionLowering::lowerStringSlice(const Instruction &slice) {
  const ValueId whole = slice.operands[0];
  const Header header = headerOf(whole);
  llvm::Value *from = bitsOf(slice.operands[1]);
  llvm::Value *length = b.CreateSub(bitsOf(slice.operands[2]), from);
  const auto asShort = [&] {
    const auto inBits = [&](llvm::Value *bytes) {
      return b.CreateAnd(b.CreateMul(bytes, b.getInt64(CHAR_BIT)), 63);
    };
    llvm::Value *lastWord = b.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, header.length,
                                                    b.getInt64(sizeof(uint64_t)));
    llvm::Value *start = b.CreateBinaryIntrinsic(llvm::Intrinsic::umin, from, lastWord);
    llvm::LoadInst *word = load(module.word, byteAddress(header, start), 0, Memory::Item);
    word->setAlignment(llvm::Align(1));
    llvm::Value *text = b.CreateAnd(b.CreateLShr(word, inBits(b.CreateSub(from, start))),
                                    b.CreateNot(b.CreateShl(b.getInt64(-1), inBits(length))));
    llvm::Value *counts =
        b.CreateMul(length, b.getInt64(1 << rt::shortSizeShift | 1 << rt::shortLengthShift));
    llvm::Value *bits =
        b.CreateOr({b.CreateShl(text, rt::shortTextShift), counts, b.getInt64(rt::shortStringBit)});
    changeCount(valueOf(whole), function[whole].type, true);
    return Words{bits};
  };
  llvm::Value *isShort = b.CreateICmpULE(length, b.getInt64(rt::shortCapacity));
  return choose(b.CreateAnd(isShort, b.CreateIsNotNull(header.items)), Odds::Even, asShort, [&] {
    return Words{callOnOperands(Primitive::StringSlice, slice.operands).bits};
  })[0];
}

} // namespace stacc::codegen
