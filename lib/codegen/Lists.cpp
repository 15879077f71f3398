// Reading, growing and updating lists and bytes.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/List.h"

#include <bit>

namespace stacc::codegen {

using ast::Primitive;

FunctionLowering::Header FunctionLowering::loadHeader(llvm::Value *list) {
  return {load(module.word, list, lengthOffset, Memory::Length),
          load(module.pointer, list, itemsOffset, Memory::Header)};
}

FunctionLowering::Header FunctionLowering::headerOf(ValueId id) {
  const ir::Type type = function[id].type;
  Header header = headers[id];
  if (!header.length) {
    header = isArray(type) ? loadHeader(bitsOf(id)) : headerOfString(id);
    header.isUnique = headers[id].isUnique;
  }
  if (function.isHot && type->is(ir::kind::list) && type->isTuple() &&
      module.source.fires(ir::Optimization::TupleItems))
    header.items = address(bitsOf(id), sizeof(rt::List));
  return header;
}

llvm::Value *FunctionLowering::loadSmallCount(llvm::Value *object, size_t offset) {
  return b.CreateZExt(load(b.getInt32Ty(), object, offset, Memory::Header), module.word);
}

llvm::Value *FunctionLowering::loadTag(llvm::Value *list, llvm::Value *index) {
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  llvm::Value *isUniform = b.CreateICmpULT(tags, b.getInt64(rt::uniformTagLimit));
  const auto ownByte = [&] { return b.CreateGEP(b.getInt8Ty(), address(tags, 0), index); };
  const auto byteAt = [&](llvm::Value *place, Memory memory) {
    return b.CreateZExt(load(b.getInt8Ty(), place, 0, memory), module.word);
  };
  static_assert(std::endian::native == std::endian::little);
  if (!inlinesCommonCases)
    return byteAt(b.CreateSelect(isUniform, address(list, tagsOffset), ownByte()), Memory::Any);
  // With a branch, the load of the byte need not wait for the test.
  return choose(
      isUniform, Odds::Even, [&] { return Words{tags}; },
      [&] { return Words{byteAt(ownByte(), Memory::ItemTag)}; })[0];
}

llvm::Value *FunctionLowering::itemAddress(const Header &header, llvm::Value *index) {
  return b.CreateInBoundsGEP(module.word, header.items, index);
}

FunctionLowering::Value FunctionLowering::loadItem(ir::Type type, llvm::Value *list,
                                                   const Header &header, llvm::Value *index) {
  return loadSlot(type, itemAddress(header, index),
                  type->kinds == ir::kind::list ? Memory::ListItem : Memory::Item,
                  [&] { return loadTag(list, index); });
}

llvm::Value *FunctionLowering::byteAddress(const Header &header, llvm::Value *index) {
  return b.CreateInBoundsGEP(b.getInt8Ty(), header.items, index);
}

void FunctionLowering::storeByte(llvm::Value *item, const Header &header, llvm::Value *index) {
  store(b.CreateTrunc(asWord(item), b.getInt8Ty()), byteAddress(header, index), 0, Memory::Byte);
}

/// The list must have a tag byte for each item, or else already have the item's tag.
void FunctionLowering::storeItem(Value item, bool storesTag, llvm::Value *list,
                                 const Header &header, llvm::Value *index) {
  store(item.bits, itemAddress(header, index), 0, Memory::Item);
  if (!storesTag)
    return;
  // To store one byte of a shared tag would stall the next load of all of it.
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  when(b.CreateICmpUGE(tags, b.getInt64(rt::uniformTagLimit)), Odds::Even, [&] {
    store(b.CreateTrunc(item.tag, b.getInt8Ty()),
          b.CreateGEP(b.getInt8Ty(), address(tags, 0), index), 0, Memory::ItemTag);
  });
}

llvm::Value *FunctionLowering::acceptsTag(llvm::Value *list, llvm::Value *tag) {
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  llvm::Value *isMixed = b.CreateICmpUGE(tags, b.getInt64(rt::uniformTagLimit));
  return b.CreateOr(isMixed, b.CreateICmpEQ(tags, tag));
}

/// For a list that has just been made or updated, and so is unique.
void FunctionLowering::defineList(ValueId id, llvm::Value *list, Header header) {
  if (function.isHot)
    headers[id] = header;
  defineUpdated(id, {nullptr, list});
}

/// For one that the runtime has made. Loops mostly run up to the same count, and LLVM can then drop
/// their checks.
void FunctionLowering::defineSizedList(ValueId id, llvm::Value *list, llvm::Value *length) {
  b.CreateAssumption(b.CreateICmpULE(length, b.getInt64(rt::maxLength)));
  defineList(id, list, {length, loadHeader(list).items});
}

/// Gives a list whose length is yet to be stored, and the address of its items.
std::pair<llvm::Value *, llvm::Value *> FunctionLowering::allocateList(llvm::Value *capacity,
                                                                       rt::Tag tag) {
  // Any more are too many for a small block, and might make the size wrap round.
  llvm::Value *mostSmall = b.getInt64(rt::largestSmallBlock);
  llvm::Value *slots = b.CreateSelect(b.CreateICmpULT(capacity, mostSmall), capacity, mostSmall);
  llvm::Value *size = b.CreateAnd(b.CreateAdd(b.CreateMul(slots, b.getInt64(rt::slotSize(tag))),
                                              b.getInt64(sizeof(rt::List) + rt::granule - 1)),
                                  -rt::granule);
  const auto format = [&](llvm::Value *block) {
    llvm::Value *items = address(block, sizeof(rt::List));
    llvm::Value *tagBytes = b.CreatePtrToInt(itemAddress({nullptr, items}, slots), module.word);
    store(items, block, itemsOffset, Memory::Header);
    store(tag == rt::mixedTags ? tagBytes : tagConstant(tag), block, tagsOffset, Memory::Header);
    store(b.CreateTrunc(slots, b.getInt32Ty()), block, capacityOffset, Memory::Header);
    store(b.CreateTrunc(size, b.getInt32Ty()), block, blockSizeOffset, Memory::Header);
  };
  llvm::Value *list = allocate(size, format, Primitive::NewList, {capacity, tagConstant(tag)});
  return {list, address(list, sizeof(rt::List))};
}

void FunctionLowering::lowerNewList(ValueId id) {
  if (function[id].operands.size() > 1)
    return lowerOverlay(id);
  llvm::Value *capacity = bitsOf(function[id].operands[0]);
  if (function[id].type->is(ir::kind::bytes)) {
    llvm::Value *bytes = callPrimitive(Primitive::NewBytes, {capacity});
    return defineList(id, bytes, {b.getInt64(0), loadHeader(bytes).items});
  }
  const auto [list, items] = allocateList(capacity, function[id].itemTag());
  store(b.getInt64(0), list, lengthOffset, Memory::Length);
  defineList(id, list, {b.getInt64(0), items});
}

/// One object is both lists, with a count for each. The code that reads the old one knows its
/// length and its items' tag, so the header is the new one's.
void FunctionLowering::lowerOverlay(ValueId id) {
  const ValueId old = function[id].operands[1];
  llvm::Value *list = bitsOf(old);
  llvm::Value *items = headerOf(old).items;
  store(b.getInt64(2 * rt::countStep), list, 0, Memory::Count);
  store(b.getInt64(0), list, lengthOffset, Memory::Length);
  if (function[id].type->is(ir::kind::list))
    store(tagConstant(function[id].itemTag()), list, tagsOffset, Memory::Header);
  defineList(id, list, {b.getInt64(0), items});
}

void FunctionLowering::lowerListPush(ValueId id) {
  const Instruction &push = function[id];
  llvm::Value *list = bitsOf(push.operands[0]);
  Header header = headerOf(push.operands[0]);
  const Value item = valueOf(push.operands[1]);
  llvm::Value *step = b.getInt64(1);
  if (push.type->is(ir::kind::list)) {
    storeItem(item, push.itemTag() == rt::mixedTags, list, header, header.length);
  } else if (function[push.operands[1]].type->is(ir::kind::integer)) {
    storeByte(item.bits, header, header.length);
  } else {
    // The text is stored as a whole word, of which only its own bytes count.
    llvm::Value *room = b.getInt64(sizeof(uint64_t));
    llvm::Value *capacity = load(module.word, list, bytesCapacityOffset, Memory::Header);
    const Words roomy = choose(
        b.CreateICmpSLE(b.CreateAdd(header.length, room), capacity), Odds::Likely,
        [&] { return Words{list, header.items}; },
        [&] {
          storeLateLengths(push);
          llvm::Value *moved = callPrimitive(Primitive::BytesReserve, {list, room});
          return Words{moved, loadHeader(moved).items};
        });
    list = roomy[0];
    header.items = roomy[1];
    store(b.CreateLShr(item.bits, rt::shortTextShift), byteAddress(header, header.length), 0,
          Memory::Byte)
        ->setAlignment(llvm::Align(1));
    step = b.CreateAnd(b.CreateLShr(item.bits, rt::shortSizeShift), rt::shortCapacity);
  }
  if (push.operands.size() > 2)
    step = b.CreateSelect(truthOf(push.operands[2]), step, b.getInt64(0));
  header.length = b.CreateAdd(header.length, step, "", true, true);
  if (!plan.hasLateLength[id])
    store(header.length, list, lengthOffset, Memory::Length);
  defineList(id, list, header);
}

void FunctionLowering::storeLateLengths(const Instruction &user) {
  for (const ValueId list : user.operands)
    if (plan.hasLateLength[list])
      store(headers[list].length, bitsOf(list), lengthOffset, Memory::Length);
}

/// A small list whose items share a tag has nothing to give back.
llvm::Value *FunctionLowering::lowerShrink(ValueId list) {
  llvm::Value *isSmall = b.CreateICmpULE(loadSmallCount(bitsOf(list), blockSizeOffset),
                                         b.getInt64(rt::largestSmallBlock));
  return choose(
      b.CreateAnd(isSmall, isUnique(list)), Odds::Likely, [&] { return Words{bitsOf(list)}; },
      [&] { return Words{callPrimitive(Primitive::ListShrink, {bitsOf(list)})}; })[0];
}

void FunctionLowering::lowerListSet(ValueId id) {
  const Instruction &set = function[id];
  const bool isBytes = set.type->is(ir::kind::bytes);
  const auto byRuntime = [&] {
    return callOnOperands(isBytes ? Primitive::BytesSet : Primitive::ListSet, set.operands).bits;
  };
  if (!inlinesCommonCases)
    return defineList(id, byRuntime(), {});

  llvm::Value *list = bitsOf(set.operands[0]);
  llvm::Value *index = bitsOf(set.operands[1]);
  const Value item = valueOf(set.operands[2]);
  const Header header = headerOf(set.operands[0]);
  const std::optional<rt::Tag> oldTag = set.replaced->tag();
  const bool keepsTag = isBytes || (oldTag && oldTag == function[set.operands[2]].type->tag());
  llvm::Value *fits = set.fillsGap() ? b.getTrue() : isUnique(set.operands[0]);
  if (!keepsTag)
    fits = b.CreateAnd(acceptsTag(list, item.tag), fits);
  const auto inPlace = [&] {
    const bool releases = set.replaced->isCounted() && !set.fillsGap();
    const Value old = releases ? loadItem(set.replaced, list, header, index) : Value();
    if (isBytes)
      storeByte(item.bits, header, index);
    else if (keepsTag && set.replaced->is(ir::kind::number) && !set.fillsGap())
      store(item.bits, itemAddress(header, index), 0, Memory::NumberItem);
    else
      storeItem(item, !keepsTag, list, header, index);
    if (releases)
      releaseDropped(old, set.replaced);
    return Words{list, header.items};
  };
  const Words updated = choose(fits, Odds::Likely, inPlace, [&] {
    llvm::Value *copy = byRuntime();
    return Words{copy, loadHeader(copy).items};
  });
  defineList(id, updated[0], {header.length, updated[1]});
}

void FunctionLowering::lowerAppend(ValueId id) {
  const Instruction &append = function[id];
  const bool isBytes = append.type->is(ir::kind::bytes);
  const auto byRuntime = [&] {
    return callOnOperands(isBytes ? Primitive::BytesAppend : Primitive::ListAppend, append.operands)
        .bits;
  };
  if (!inlinesCommonCases)
    return defineList(id, byRuntime(), {});

  llvm::Value *list = bitsOf(append.operands[0]);
  const Value item = valueOf(append.operands[1]);
  const Header header = headerOf(append.operands[0]);
  llvm::Value *length = b.CreateAdd(header.length, b.getInt64(1), "", true, true);
  llvm::Value *capacity = isBytes ? load(module.word, list, bytesCapacityOffset, Memory::Header)
                                  : loadSmallCount(list, capacityOffset);
  llvm::Value *fits =
      b.CreateAnd(isUnique(append.operands[0]), b.CreateICmpSLT(header.length, capacity));
  const bool mayMix = !isBytes && !append.type->item->tag();
  if (!isBytes)
    fits = b.CreateAnd(
        fits, mayMix
                  ? acceptsTag(list, item.tag)
                  : b.CreateICmpEQ(load(module.word, list, tagsOffset, Memory::Header), item.tag));
  const auto inPlace = [&] {
    if (isBytes)
      storeByte(item.bits, header, header.length);
    else
      storeItem(item, mayMix, list, header, header.length);
    store(length, list, lengthOffset, Memory::Length);
    return Words{list, header.items};
  };
  const Words grown = choose(fits, Odds::Likely, inPlace, [&] {
    llvm::Value *moved = byRuntime();
    return Words{moved, loadHeader(moved).items};
  });
  defineList(id, grown[0], {length, grown[1]});
}

} // namespace stacc::codegen
