// A record's type and fields.
#include "lib/codegen/FunctionLowering.h"

#include <climits>

namespace stacc::codegen {

namespace kind = ir::kind;

/// Where there is only one declaration with fields, or only one without, its number is a constant,
/// so telling a leaf from a node is a test of one bit.
llvm::Value *FunctionLowering::lowerRecordType(ValueId operand) {
  const ir::Type type = function[operand].type;
  llvm::Value *bits = bitsOf(operand);
  std::array<std::vector<ast::RecordId>, 2> byEmptiness;
  for (const ast::RecordId record : module.source.recordsOf(type))
    byEmptiness[module.source.fieldTypes[record].empty()].push_back(record);
  const std::vector<ast::RecordId> &full = byEmptiness[0];
  const std::vector<ast::RecordId> &empty = byEmptiness[1];
  const auto ofEmpty = [&] {
    return Words{empty.size() == 1 ? b.getInt64(empty[0])
                                   : b.CreateLShr(bits, rt::emptyRecordShift)};
  };
  const auto ofFull = [&] {
    if (full.size() == 1)
      return Words{b.getInt64(full[0])};
    return Words{b.CreateZExt(load(b.getInt16Ty(), bits, recordTypeOffset, Memory::RecordHeader),
                              module.word)};
  };
  const auto ofRecord = [&] {
    llvm::Value *isEmpty = full.empty() || empty.empty()
                               ? b.getInt1(full.empty())
                               : b.CreateIsNotNull(b.CreateAnd(bits, rt::shortStringBit));
    return choose(isEmpty, Odds::Even, ofEmpty, ofFull);
  };
  return choose(hasTagAmong(valueOf(operand), type, kind::record), Odds::Even, ofRecord,
                [&] { return Words{b.getInt64(-1)}; })[0];
}

FunctionLowering::FieldPlace FunctionLowering::placeOfField(ir::Type type, llvm::Value *record,
                                                            llvm::Value *index) {
  std::set<uint64_t> offsets;
  for (const ast::RecordId id : module.source.recordsOf(type))
    if (const size_t size = module.source.fieldTypes[id].size(); size > 0)
      offsets.insert(rt::recordFieldsOffset(size));
  constexpr uint64_t wordSize = sizeof(uint64_t);
  llvm::Value *first = offsets.size() == 1 ? b.getInt64(*offsets.begin()) : nullptr;
  if (!first) {
    llvm::Value *size = b.CreateZExt(
        load(b.getInt8Ty(), record, recordSizeOffset, Memory::RecordHeader), module.word);
    first =
        b.CreateAnd(b.CreateAdd(size, b.getInt64(rt::recordTagsOffset + wordSize - 1)), -wordSize);
  }
  llvm::Value *offset = b.CreateAdd(first, b.CreateMul(index, b.getInt64(wordSize)));
  Memory memory = Memory::Any;
  if (const auto *known = llvm::dyn_cast<llvm::ConstantInt>(offset))
    memory = static_cast<Memory>(static_cast<size_t>(Memory::Field) +
                                 known->getZExtValue() / wordSize % fieldMemories);
  return {b.CreateInBoundsGEP(b.getInt8Ty(), address(record, 0), offset), memory,
          b.CreateInBoundsGEP(b.getInt8Ty(), address(record, rt::recordTagsOffset), index)};
}

FunctionLowering::Value FunctionLowering::loadField(ir::Type type, const FieldPlace &place) {
  return loadSlot(type, place.payload, place.memory, [&] {
    return b.CreateZExt(load(b.getInt8Ty(), place.tag, 0, Memory::RecordHeader), module.word);
  });
}

llvm::Value *FunctionLowering::lowerRecordSet(const Instruction &set) {
  llvm::Value *record = set.fillsGap() ? bitsOf(set.operands[0]) : unshare(set.operands[0]);
  const FieldPlace place =
      placeOfField(function[set.operands[0]].type, record, bitsOf(set.operands[1]));
  const bool releases = set.replaced->isCounted() && !set.fillsGap();
  const Value old = releases ? loadField(set.replaced, place) : Value();
  const Value item = valueOf(set.operands[2]);
  store(item.bits, place.payload, 0, place.memory);
  if (!set.replaced->tag())
    store(b.CreateTrunc(item.tag, b.getInt8Ty()), place.tag, 0, Memory::RecordHeader);
  if (releases)
    changeCount(old, set.replaced, true);
  return record;
}

/// A word at a time, each of which is a constant where the tags are known.
void FunctionLowering::storeRecordHeader(ast::RecordId id, llvm::Value *record,
                                         std::span<const ValueId> fields) {
  constexpr size_t wordSize = sizeof(uint64_t);
  Words words((rt::recordFieldsOffset(fields.size()) - recordTypeOffset) / wordSize, b.getInt64(0));
  const auto put = [&](size_t offset, llvm::Value *value) {
    llvm::Value *&word = words[(offset - recordTypeOffset) / wordSize];
    word = b.CreateOr(b.CreateShl(value, offset % wordSize * CHAR_BIT), word);
  };
  put(recordTypeOffset, b.getInt64(id));
  put(recordSizeOffset, b.getInt64(fields.size()));
  for (size_t i = 0; i < fields.size(); ++i)
    put(rt::recordTagsOffset + i, as(function[fields[i]].type, valueOf(fields[i])).tag);
  for (size_t i = 0; i < words.size(); ++i)
    store(words[i], record, recordTypeOffset + i * wordSize, Memory::RecordHeader);
}

} // namespace stacc::codegen
