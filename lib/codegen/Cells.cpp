// Making cells, taking them apart, and making new ones in their husks. A husk is the cell's
// address, with a flag for whether that memory is now free to use.
#include "lib/ir/analysis/Cells.h"
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/List.h"

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

std::span<const ir::ValueId> itemsOf(const ir::Instruction &make) {
  return std::span(make.operands).first(make.operands.size() - (make.op == ir::Op::Remake ? 1 : 0));
}

} // namespace

/// Gives the list and the address of its items.
FunctionLowering::Words FunctionLowering::makeList(ir::Type type, std::span<const ValueId> items) {
  const rt::Tag tag = type->item->tag().value_or(rt::mixedTags);
  llvm::Value *length = b.getInt64(items.size());
  const auto [list, slots] = allocateList(length, tag);
  llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
  for (size_t i = 0; i < items.size(); ++i) {
    const Value item = valueOf(items[i]);
    store(item.bits, slots, i * sizeof(uint64_t), Memory::Item);
    if (tag == rt::mixedTags)
      store(b.CreateTrunc(item.tag, b.getInt8Ty()), tags, i, Memory::ItemTag);
  }
  store(length, list, lengthOffset, Memory::Length);
  return {list, slots};
}

llvm::Value *FunctionLowering::makeRecord(ir::Type type, std::span<const ValueId> fields) {
  const ast::RecordId id = type->records[0];
  llvm::Value *record =
      allocate(b.getInt64(rt::recordBlockSize(fields.size())), [](llvm::Value *) {},
               Primitive::NewRecord, {b.getInt64(id), b.getInt64(fields.size())});
  storeRecordHeader(id, record, fields);
  for (size_t i = 0; i < fields.size(); ++i) {
    const FieldPlace place = placeOfField(type, record, b.getInt64(i));
    store(valueOf(fields[i]).bits, place.payload, 0, place.memory);
  }
  return record;
}

void FunctionLowering::lowerMake(ValueId id) {
  const Instruction &make = function[id];
  const bool hasHusk = make.op == Op::Remake;
  if (make.type->is(kind::record))
    return defineUpdated(
        id, {nullptr, hasHusk ? remakeRecord(make) : makeRecord(make.type, make.operands)});
  const Words made = hasHusk ? remakeList(make) : makeList(make.type, make.operands);
  defineList(id, made[0], {b.getInt64(itemsOf(make).size()), made[1]});
}

void FunctionLowering::lowerDismantle(ValueId id, const ir::BasicBlock &block) {
  const Instruction &dismantle = function[id];
  const ValueId cell = dismantle.operands[0];
  const ir::Type type = function[cell].type;
  const bool isList = type->is(kind::list);
  const Header header = isList ? headerOf(cell) : Header();

  // Its Results follow it, with nothing among them but releases and a call's own Results.
  llvm::SmallVector<const Instruction *> parts;
  for (const ValueId next : llvm::make_range(llvm::find(block.body, id) + 1, block.body.end())) {
    if (function[next].op != Op::Result && function[next].op != Op::Release)
      break;
    if (function[next].op == Op::Result && function[next].operands[0] == id)
      parts.push_back(&function[next]);
  }
  llvm::SmallVector<Value, 2> items(dismantle.imm);
  for (const Instruction *part : parts) {
    llvm::Value *index = b.getInt64(part->imm);
    items[part->imm] = isList ? loadItem(part->type, bitsOf(cell), header, index)
                              : loadField(part->type, placeOfField(type, bitsOf(cell), index));
  }
  llvm::Value *isWhole = isUnique(cell);
  if (isList && !type->hasAllFields())
    isWhole = b.CreateAnd(isWhole, b.CreateICmpEQ(header.length, b.getInt64(dismantle.imm)));
  const auto share = [&] {
    for (const Instruction *part : parts)
      changeCount(items[part->imm], part->type, false);
    // A view, or a list with more items, can still be dying here.
    if (isList)
      changeCount(valueOf(cell), type, true);
    else
      addToCount(valueOf(cell), -rt::countStep);
  };
  when(b.CreateNot(isWhole), Odds::Unlikely, share);
  values[id] = valueOf(cell);
  headers[id].isUnique = isWhole;
  callResults[id] = std::move(items);
}

FunctionLowering::Words FunctionLowering::remakeList(const Instruction &remake) {
  const std::span<const ValueId> items = itemsOf(remake);
  const ValueId husk = remake.operands.back();
  llvm::Value *list = bitsOf(husk);
  const bool keepsTags = function[husk].type->hasLayoutOf(remake.type);
  llvm::Value *slots = address(list, sizeof(rt::List));
  const std::optional<rt::Tag> tag = remake.type->item->tag();
  const auto suits = [&] {
    llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
    llvm::Value *holdsTags = tag ? b.CreateICmpEQ(tags, tagConstant(*tag))
                                 : b.CreateICmpUGE(tags, b.getInt64(rt::uniformTagLimit));
    if (function[husk].type->isTuple())
      return Words{holdsTags};
    return Words{b.CreateAnd(holdsTags, b.CreateICmpEQ(loadHeader(list).items, slots))};
  };
  llvm::Value *fits = isUnique(husk);
  if (!keepsTags)
    fits = choose(fits, Odds::Likely, suits, [&] { return Words{b.getFalse()}; })[0];
  const auto inHusk = [&] {
    llvm::Value *tags = load(module.word, list, tagsOffset, Memory::Header);
    for (size_t i = 0; i < items.size(); ++i) {
      if (isItemOfHusk(function, remake.operands[i], remake.operands.back(), i))
        continue;
      const Value item = valueOf(items[i]);
      store(item.bits, slots, i * sizeof(uint64_t), Memory::Item);
      const std::vector<ir::Type> &old = function[husk].type->fields;
      const bool keepsTag =
          i < old.size() && old[i]->tag() && old[i]->tag() == function[items[i]].type->tag();
      if (!keepsTag && !tag)
        store(b.CreateTrunc(item.tag, b.getInt8Ty()), tags, i, Memory::ItemTag);
    }
    return Words{list, slots};
  };
  return choose(fits, Odds::Likely, inHusk, [&] {
    if (!keepsTags)
      dropHusk(husk);
    return makeList(remake.type, items);
  });
}

llvm::Value *FunctionLowering::remakeRecord(const Instruction &remake) {
  const std::span<const ValueId> fields = itemsOf(remake);
  const ast::RecordId id = remake.type->records[0];
  llvm::Value *husk = bitsOf(remake.operands.back());
  const auto inHusk = [&] {
    bool keepsHeader = function[remake.operands.back()].type->record() == id;
    for (size_t i = 0; i < fields.size(); ++i) {
      if (isItemOfHusk(function, remake.operands[i], remake.operands.back(), i))
        continue;
      const FieldPlace place = placeOfField(remake.type, husk, b.getInt64(i));
      store(valueOf(fields[i]).bits, place.payload, 0, place.memory);
      keepsHeader &= module.source.fieldTypes[id][i]->tag().has_value();
    }
    if (!keepsHeader)
      storeRecordHeader(id, husk, fields);
    return Words{husk};
  };
  return choose(isUnique(remake.operands.back()), Odds::Likely, inHusk,
                [&] { return Words{makeRecord(remake.type, fields)}; })[0];
}

void FunctionLowering::dropHusk(ValueId husk) {
  const Value cell = valueOf(husk);
  const auto byRuntime = [&] {
    b.CreateCall(module.runtimeFunction(ast::primitive(Primitive::FreeHusk)),
                 {cell.tag, cell.bits});
    return Words();
  };
  when(isUnique(husk), Odds::Even, [&] {
    if (!inlinesCommonCases || !rt::isSmall(0)) {
      byRuntime();
      return;
    }
    llvm::Value *size = function[husk].type->is(kind::list)
                            ? loadSmallCount(cell.bits, blockSizeOffset)
                            : b.getInt64(rt::recordBlockSize(function[husk].imm));
    const auto toFreeList = [&] {
      deallocate(cell.bits, size);
      return Words();
    };
    choose(b.CreateICmpULE(size, b.getInt64(rt::largestSmallBlock)), Odds::Likely, toFreeList,
           byRuntime);
  });
}

} // namespace stacc::codegen
