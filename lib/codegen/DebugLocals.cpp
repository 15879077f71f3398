#include "lib/codegen/DebugLocals.h"

#include "lib/codegen/DebugInfo.h"
#include "runtime/Layout.h"

#include <climits>

namespace stacc::codegen {
namespace {

constexpr uint64_t wordBits = 64;

/// In the order of rt::Tag. The capitals keep them from being taken for locals.
constexpr const char *tagNames[] = {"UNAVAILABLE", "INTEGER", "FLOAT",  "IDENT", "STRING", "LIST",
                                    "DICT",        "BLOCK",   "RECORD", "BYTES", "BIG"};
static_assert(std::size(tagNames) == static_cast<size_t>(rt::Tag::Big) + 1);

struct Member {
  const char *name;
  llvm::DIType *type;
  size_t offset;
};

llvm::DIType *enumerationOf(llvm::DIBuilder &builder, const std::vector<std::string> &names,
                            uint64_t bits) {
  std::vector<llvm::Metadata *> enumerators;
  enumerators.reserve(names.size());
  for (uint64_t value = 0; const std::string &name : names)
    enumerators.push_back(builder.createEnumerator(name, value++, true));
  return builder.createEnumerationType(nullptr, "", nullptr, 0, bits, 0,
                                       builder.getOrCreateArray(enumerators), nullptr);
}

llvm::DINodeArray describe(llvm::DIBuilder &builder, std::initializer_list<Member> members) {
  std::vector<llvm::Metadata *> described;
  for (const auto &[name, type, offset] : members)
    described.push_back(builder.createMemberType(nullptr, name, nullptr, 0, type->getSizeInBits(),
                                                 0, offset * CHAR_BIT, llvm::DINode::FlagZero,
                                                 type));
  return builder.getOrCreateArray(described);
}

llvm::DIType *structOf(llvm::DIBuilder &builder, const char *name, size_t size,
                       std::initializer_list<Member> members) {
  return builder.createStructType(nullptr, name, nullptr, 0, size * CHAR_BIT, 0,
                                  llvm::DINode::FlagZero, nullptr, describe(builder, members));
}

} // namespace

/// Its enumerations carry the program's idents and record types to the debugger.
llvm::DIType *DebugLocals::makeValueType() {
  std::vector<std::string> idents;
  idents.reserve(program.names.size());
  for (const ast::Name &name : program.names)
    idents.push_back('\'' + name.spelling);
  std::vector<std::string> declarations;
  for (const ast::RecordType &record : program.records) {
    std::string text = program.names[record.name].spelling + '{';
    for (const ast::NameId field : record.fields)
      text += ' ' + idents[field];
    declarations.push_back(text + " }");
  }
  llvm::DIType *declaration =
      enumerationOf(builder, declarations, sizeof(rt::Record::type) * CHAR_BIT);
  llvm::DIType *record = structOf(builder, "stacc_record", sizeof(rt::Record),
                                  {{"type", declaration, sizeof(rt::Object)}});
  llvm::DIType *payload = builder.createUnionType(
      nullptr, "", nullptr, 0, wordBits, 0, llvm::DINode::FlagZero,
      describe(builder, {{"integer", typeOf(ir::kind::integer), 0},
                         {"real", typeOf(ir::kind::floating), 0},
                         {"ident", enumerationOf(builder, idents, rt::symbolShift), 0},
                         {"record", builder.createPointerType(record, wordBits), 0}}));
  llvm::DIType *tag = enumerationOf(builder, {std::begin(tagNames), std::end(tagNames)}, wordBits);
  return structOf(
      builder, "stacc_value", sizeof(rt::Value),
      {{"tag", tag, offsetof(rt::Value, tag)}, {"", payload, offsetof(rt::Value, bits)}});
}

llvm::DIType *DebugLocals::typeOf(ir::Kinds kinds) {
  if (kinds == ir::kind::integer)
    return builder.createBasicType("long", wordBits, llvm::dwarf::DW_ATE_signed);
  if (kinds == ir::kind::floating)
    return builder.createBasicType("double", wordBits, llvm::dwarf::DW_ATE_float);
  return valueType = valueType ? valueType : makeValueType();
}

DebugLocals::Key DebugLocals::keyOf(const ir::Instruction &instruction) {
  return {places.locate(instruction.site)->getInlinedAt(), program.locals[instruction.imm]};
}

void DebugLocals::declare(const ir::Function &function, llvm::IRBuilder<> &b) {
  slots.clear();
  // In the order of their first binding, which a debugger lists them in.
  std::vector<Key> keys;
  function.forEachInstruction([&](const ir::Instruction &instruction, const ir::BasicBlock &) {
    if (instruction.op != ir::Op::ShowLocal)
      return;
    const auto [slot, isNew] =
        slots.try_emplace(keyOf(instruction), Slot{places.locate(instruction.site)});
    if (isNew)
      keys.push_back(slot->first);
    if (!instruction.operands.empty())
      slot->second.kinds |= function[instruction.operands[0]].type->kinds;
  });
  for (const Key &key : keys) {
    Slot &slot = slots[key];
    slot.address =
        b.CreateAlloca(llvm::ArrayType::get(b.getInt64Ty(), slot.isBareNumber() ? 1 : 2));
    b.CreateStore(b.getInt64(static_cast<uint64_t>(rt::Tag::Unbound)), slot.address, true);
    llvm::DILocalVariable *variable = builder.createAutoVariable(
        slot.place->getScope()->getSubprogram(), key.second, slot.place->getFile(),
        slot.place->getLine(), typeOf(slot.kinds));
    builder.insertDeclare(slot.address, variable, builder.createExpression(), slot.place,
                          b.GetInsertBlock());
  }
}

void DebugLocals::show(const ir::Instruction &instruction, llvm::Value *tag, llvm::Value *bits,
                       llvm::IRBuilder<> &b) {
  const Slot &slot = slots.at(keyOf(instruction));
  if (!slot.isBareNumber())
    b.CreateStore(tag ? tag : b.getInt64(static_cast<uint64_t>(rt::Tag::Unbound)), slot.address,
                  true);
  if (bits)
    b.CreateStore(bits,
                  b.CreateConstGEP1_64(b.getInt64Ty(), slot.address, slot.isBareNumber() ? 0 : 1),
                  true);
}

} // namespace stacc::codegen
