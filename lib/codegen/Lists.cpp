// Reading, building and updating lists.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/List.h"

#include <bit>

namespace stacc::codegen {
namespace {

using ast::Primitive;

constexpr size_t lengthOffset = sizeof(rt::Object);
constexpr size_t itemsOffset = lengthOffset + sizeof(int64_t);
constexpr size_t tagsOffset = itemsOffset + sizeof(uint64_t *);
constexpr size_t capacityOffset = tagsOffset + sizeof(uintptr_t);
static_assert(capacityOffset + sizeof(uint32_t) == blockSizeOffset);

} // namespace

FunctionLowering::Header FunctionLowering::loadHeader(llvm::Value *list) {
  return {load(module.word, list, lengthOffset, Memory::Length),
          load(module.pointer, list, itemsOffset, Memory::Header)};
}

FunctionLowering::Header FunctionLowering::headerOf(ValueId id) {
  if (headers[id].length)
    return headers[id];
  Header header =
      function[id].type->is(ir::kind::list) ? loadHeader(bitsOf(id)) : headerOfString(id);
  header.isUnique = headers[id].isUnique;
  return header;
}

llvm::Value *FunctionLowering::isUnique(ValueId list) {
  if (headers[list].isUnique)
    return headers[list].isUnique;
  return b.CreateICmpEQ(load(module.word, bitsOf(list), 0, Memory::Count),
                        b.getInt64(rt::countStep));
}

/// Of the item's own tag byte, or else of the low byte of the tag that all items share.
llvm::Value *FunctionLowering::tagAddress(llvm::Value *list, llvm::Value *index) {
  static_assert(std::endian::native == std::endian::little);
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  llvm::Value *isUniform = b.CreateICmpULT(tags, b.getInt64(rt::uniformTagLimit));
  llvm::Value *shared = address(list, tagsOffset);
  return b.CreateSelect(isUniform, shared, b.CreateGEP(b.getInt8Ty(), address(tags, 0), index));
}

llvm::Value *FunctionLowering::loadTag(llvm::Value *list, llvm::Value *index) {
  const auto byteAt = [&](llvm::Value *place) {
    return b.CreateZExt(load(b.getInt8Ty(), place, 0, Memory::Any), module.word);
  };
  if (!inlinesCommonCases)
    return byteAt(tagAddress(list, index));
  // With a branch, the load of the byte need not wait for the test.
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  return choose(
      b.CreateICmpULT(tags, b.getInt64(rt::uniformTagLimit)), Odds::Even,
      [&] { return Words{tags}; },
      [&] { return Words{byteAt(b.CreateGEP(b.getInt8Ty(), address(tags, 0), index))}; })[0];
}

llvm::Value *FunctionLowering::itemAddress(const Header &header, llvm::Value *index) {
  return b.CreateInBoundsGEP(module.word, header.items, index);
}

FunctionLowering::Value FunctionLowering::loadItem(ir::Type type, llvm::Value *list,
                                                   const Header &header, llvm::Value *index) {
  llvm::Value *tag = type->tag() ? nullptr : loadTag(list, index);
  return as(type,
            {tag, load(module.wordsOf(type).back(), itemAddress(header, index), 0, Memory::Item)});
}

/// The list must have a tag byte for each item, or else already have the item's tag.
void FunctionLowering::storeItem(Value item, bool storesTag, llvm::Value *list,
                                 const Header &header, llvm::Value *index) {
  store(item.bits, itemAddress(header, index), 0, Memory::Item);
  if (storesTag)
    store(b.CreateTrunc(item.tag, b.getInt8Ty()), tagAddress(list, index), 0, Memory::Any);
}

ir::Type FunctionLowering::itemTypeAt(const Instruction &update) {
  const ir::Type list = function[update.operands[0]].type;
  const Instruction &position = function[update.operands[1]];
  const bool isField =
      position.op == Op::Constant && static_cast<uint64_t>(position.imm) < list->fields.size();
  return isField ? list->fields[position.imm] : list->item;
}

/// For a list that has just been made or updated, and so is unique.
void FunctionLowering::defineList(ValueId id, llvm::Value *list, Header header) {
  header.isUnique = function.isHot && plan.isNeverShared[id] ? b.getTrue() : nullptr;
  if (function.isHot)
    headers[id] = header;
  define(id, {tagConstant(rt::Tag::List), list});
}

/// Gives a list whose length is yet to be stored, and the address of its items.
std::pair<llvm::Value *, llvm::Value *> FunctionLowering::allocateList(llvm::Value *capacity,
                                                                       rt::Tag tag) {
  const auto *known = llvm::dyn_cast<llvm::ConstantInt>(capacity);
  const bool isFew = known && known->getZExtValue() < rt::largestSmallBlock;
  const size_t size = isFew ? rt::blockSizeFor(known->getZExtValue(), tag) : SIZE_MAX;
  const auto format = [&](llvm::Value *block) {
    const size_t slots = (size - sizeof(rt::List)) / rt::slotSize(tag);
    llvm::Value *tagBytes =
        b.CreateAdd(block, b.getInt64(sizeof(rt::List) + slots * sizeof(uint64_t)));
    store(address(block, sizeof(rt::List)), block, itemsOffset, Memory::Header);
    store(tag == rt::mixedTags ? tagBytes : tagConstant(tag), block, tagsOffset, Memory::Header);
    store(b.getInt32(slots), block, capacityOffset, Memory::Header);
    store(b.getInt32(size), block, blockSizeOffset, Memory::Header);
  };
  llvm::Value *list = allocate(size, format, Primitive::NewList, {capacity, tagConstant(tag)});
  return {list, address(list, sizeof(rt::List))};
}

/// Gives the list and the address of its items.
FunctionLowering::Words FunctionLowering::makeList(ir::Type type, std::span<const ValueId> values) {
  const rt::Tag tag = type->item->tag().value_or(rt::mixedTags);
  llvm::Value *length = b.getInt64(values.size());
  const auto [list, items] = allocateList(length, tag);
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  for (size_t i = 0; i < values.size(); ++i) {
    const Value item = valueOf(values[i]);
    store(item.bits, items, i * sizeof(uint64_t), Memory::Item);
    if (tag == rt::mixedTags)
      store(b.CreateTrunc(item.tag, b.getInt8Ty()), tags, i, Memory::Any);
  }
  store(length, list, lengthOffset, Memory::Length);
  return {list, items};
}

void FunctionLowering::lowerMakeList(ValueId id) {
  const Instruction &make = function[id];
  const bool hasDonor = make.op == Op::RemakeList;
  const auto values = std::span(make.operands).first(make.operands.size() - hasDonor);
  const auto anew = [&] {
    if (hasDonor)
      changeCount(valueOf(make.operands.back()), function[make.operands.back()].type, true);
    return makeList(make.type, values);
  };
  const auto inDonor = [&] {
    const ValueId donor = make.operands.back();
    const Header header = headerOf(donor);
    for (size_t i = 0; const ir::Type field : function[donor].type->fields) {
      llvm::Value *index = b.getInt64(i);
      const Value old = loadItem(field, bitsOf(donor), header, index);
      storeItem(valueOf(values[i++]), false, bitsOf(donor), header, index);
      changeCount(old, field, true);
    }
    return Words{bitsOf(donor), header.items};
  };
  const Words made = hasDonor && inlinesCommonCases
                         ? choose(isUnique(make.operands.back()), Odds::Even, inDonor, anew)
                         : anew();
  defineList(id, made[0], {b.getInt64(values.size()), made[1]});
}

void FunctionLowering::lowerNewList(ValueId id) {
  const auto [list, items] = allocateList(bitsOf(function[id].operands[0]), function[id].itemTag());
  store(b.getInt64(0), list, lengthOffset, Memory::Length);
  defineList(id, list, {b.getInt64(0), items});
}

void FunctionLowering::lowerListPush(ValueId id) {
  const Instruction &push = function[id];
  llvm::Value *list = bitsOf(push.operands[0]);
  Header header = headerOf(push.operands[0]);
  const bool isMixed = push.itemTag() == rt::mixedTags;
  storeItem(valueOf(push.operands[1]), isMixed, list, header, header.length);
  llvm::Value *step = push.operands.size() > 2
                          ? b.CreateZExt(truthOf(push.operands[2]), module.word)
                          : b.getInt64(1);
  header.length = b.CreateAdd(header.length, step, "", true, true);
  store(header.length, list, lengthOffset, Memory::Length);
  defineList(id, list, header);
}

void FunctionLowering::lowerListSet(ValueId id) {
  const Instruction &set = function[id];
  llvm::Value *list = bitsOf(set.operands[0]);
  llvm::Value *index = bitsOf(set.operands[1]);
  const Value item = valueOf(set.operands[2]);
  const auto byRuntime = [&] {
    return callPrimitive(Primitive::ListSet, {list, index, item.tag, asWord(item.bits)});
  };
  if (!inlinesCommonCases)
    return defineList(id, byRuntime(), {});

  const Header header = headerOf(set.operands[0]);
  const ir::Type oldType = itemTypeAt(set);
  const bool keepsTag = oldType->tag() && oldType->tag() == function[set.operands[2]].type->tag();
  llvm::Value *fits = isUnique(set.operands[0]);
  if (!keepsTag) {
    llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
    llvm::Value *isMixed = b.CreateICmpUGE(tags, b.getInt64(rt::uniformTagLimit));
    fits = b.CreateAnd(fits, b.CreateOr(isMixed, b.CreateICmpEQ(tags, item.tag)));
  }
  const auto inPlace = [&] {
    const bool releases = oldType->isCounted() && !set.fillsGap();
    const Value old = releases ? loadItem(oldType, list, header, index) : Value();
    storeItem(item, !keepsTag, list, header, index);
    if (releases)
      changeCount(old, oldType, true);
    return Words{list, header.items};
  };
  const Words updated = choose(fits, Odds::Likely, inPlace, [&] {
    llvm::Value *copy = byRuntime();
    return Words{copy, loadHeader(copy).items};
  });
  defineList(id, updated[0], {header.length, updated[1]});
}

void FunctionLowering::lowerListUnshare(ValueId id) {
  const ValueId operand = function[id].operands[0];
  llvm::Value *list = bitsOf(operand);
  const Header header = headerOf(operand);
  const Words unique = choose(
      isUnique(operand), Odds::Likely, [&] { return Words{list, header.items}; },
      [&] {
        llvm::Value *copy = callPrimitive(Primitive::ListUnshare, {list});
        return Words{copy, loadHeader(copy).items};
      });
  defineList(id, unique[0], {header.length, unique[1]});
}

void FunctionLowering::lowerListVacate(ValueId id) {
  const Instruction &vacate = function[id];
  llvm::Value *index = bitsOf(vacate.operands[1]);
  const Header header = headerOf(vacate.operands[0]);
  const Value item = loadItem(vacate.type, bitsOf(vacate.operands[0]), header, index);
  store(b.getInt64(rt::vacancy), itemAddress(header, index), 0, Memory::Item);
  define(id, item);
}

void FunctionLowering::lowerListAppend(ValueId id) {
  const Instruction &append = function[id];
  llvm::Value *list = bitsOf(append.operands[0]);
  const Value item = valueOf(append.operands[1]);
  const auto byRuntime = [&] {
    return callPrimitive(Primitive::ListAppend, {list, item.tag, asWord(item.bits)});
  };
  if (!inlinesCommonCases)
    return defineList(id, byRuntime(), {});

  const Header header = headerOf(append.operands[0]);
  llvm::Value *length = b.CreateAdd(header.length, b.getInt64(1), "", true, true);
  llvm::Value *capacity = load(b.getInt32Ty(), list, capacityOffset, Memory::Header);
  llvm::Value *hasRoom = b.CreateICmpSLT(header.length, b.CreateZExt(capacity, module.word));
  llvm::Value *hasTag =
      b.CreateICmpEQ(load(module.word, list, tagsOffset, Memory::Header), item.tag);
  const auto inPlace = [&] {
    storeItem(item, false, list, header, header.length);
    store(length, list, lengthOffset, Memory::Length);
    return Words{list, header.items};
  };
  const Words grown = choose(b.CreateAnd({isUnique(append.operands[0]), hasRoom, hasTag}),
                             Odds::Likely, inPlace, [&] {
                               llvm::Value *moved = byRuntime();
                               return Words{moved, loadHeader(moved).items};
                             });
  defineList(id, grown[0], {length, grown[1]});
}

} // namespace stacc::codegen
