// Finding, reading and replacing a dict's entries.
#include "lib/codegen/FunctionLowering.h"

#include <climits>

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

/// One for each ASCII character.
constexpr uint64_t guessesInTable = 128;

constexpr size_t keyTagOffset =
    offsetof(rt::DictEntry, signature) + rt::entryKeyTagShift / CHAR_BIT;
constexpr size_t valueTagOffset =
    offsetof(rt::DictEntry, signature) + rt::entryValueTagShift / CHAR_BIT;

} // namespace

llvm::Value *FunctionLowering::entryAddress(llvm::Value *dict, llvm::Value *position) {
  return b.CreateInBoundsGEP(llvm::ArrayType::get(b.getInt8Ty(), sizeof(rt::DictEntry)),
                             address(dict, sizeof(rt::DictHead)), position);
}

FunctionLowering::Value FunctionLowering::loadEntry(ir::Type type, llvm::Value *entry) {
  return loadSlot(type, address(entry, offsetof(rt::DictEntry, valueBits)), Memory::Entry, [&] {
    return b.CreateZExt(load(b.getInt8Ty(), entry, valueTagOffset, Memory::Entry), module.word);
  });
}

/// Dicts that stand for records or tables have each key in the same entry time after time, so each
/// search remembers where it found it. A guess is only ever used once the entry has confirmed it.
llvm::Value *FunctionLowering::lowerLocate(const Instruction &locate) {
  if (!function[locate.operands[0]].type->is(kind::dict))
    return callOnOperands(Primitive::Locate, locate.operands).bits;
  const auto search = [&] { return callOnOperands(Primitive::DictPosition, locate.operands).bits; };
  const Instruction &key = function[locate.operands[1]];
  const bool isIdent = key.type->is(kind::ident);
  const bool isFixed = key.op == Op::Constant || (isIdent && key.type->idents.size() == 1);
  if (!inlinesCommonCases || !(isFixed || isIdent || key.type->is(kind::character)) ||
      !module.source.fires(ir::Optimization::GuessEntries))
    return search();

  llvm::Value *dict = bitsOf(locate.operands[0]);
  const Value wanted = valueOf(locate.operands[1]);
  llvm::Value *bits = asWord(wanted.bits);
  llvm::Type *table = llvm::ArrayType::get(b.getInt32Ty(), isFixed ? 1 : guessesInTable);
  llvm::Value *slot =
      new llvm::GlobalVariable(module.target, table, false, llvm::GlobalValue::InternalLinkage,
                               llvm::Constant::getNullValue(table), "stacc.guess");
  if (!isFixed)
    slot = b.CreateInBoundsGEP(
        b.getInt32Ty(), slot,
        b.CreateAnd(b.CreateLShr(bits, isIdent ? 0 : rt::shortTextShift), guessesInTable - 1));
  llvm::Value *guess = b.CreateZExt(load(b.getInt32Ty(), slot, 0, Memory::Guess), module.word);
  const auto confirms = [&] {
    llvm::Value *entry = entryAddress(dict, guess);
    llvm::Value *tag =
        b.CreateZExt(load(b.getInt8Ty(), entry, keyTagOffset, Memory::Entry), module.word);
    llvm::Value *hasBits = b.CreateICmpEQ(load(module.word, entry, 0, Memory::Entry), bits);
    return Words{b.CreateAnd(hasBits, b.CreateICmpEQ(tag, wanted.tag))};
  };
  llvm::Value *isRight = choose(b.CreateICmpULT(guess, loadSmallCount(dict, usedEntriesOffset)),
                                Odds::Likely, confirms, [&] { return Words{b.getFalse()}; })[0];
  return choose(
      isRight, Odds::Likely, [&] { return Words{guess}; },
      [&] {
        llvm::Value *position = search();
        store(b.CreateTrunc(position, b.getInt32Ty()), slot, 0, Memory::Guess);
        return Words{position};
      })[0];
}

llvm::Value *FunctionLowering::lowerDictSet(const Instruction &set) {
  llvm::Value *position = bitsOf(set.operands[1]);
  const auto replace = [&] {
    llvm::Value *dict = set.fillsGap() ? bitsOf(set.operands[0]) : unshare(set.operands[0]);
    llvm::Value *entry = entryAddress(dict, position);
    const bool releases = set.replaced->isCounted() && !set.fillsGap();
    const Value old = releases ? loadEntry(set.replaced, entry) : Value();
    const Value item = valueOf(set.operands[2]);
    store(item.bits, entry, offsetof(rt::DictEntry, valueBits), Memory::Entry);
    if (!set.type->value->tag())
      store(b.CreateTrunc(item.tag, b.getInt8Ty()), entry, valueTagOffset, Memory::Entry);
    if (releases)
      changeCount(old, set.replaced, true);
    return Words{dict};
  };
  if (!set.mayInsert())
    return replace()[0];
  const std::array insertion = {set.operands[0], set.operands[3], set.operands[2]};
  return choose(b.CreateIsNotNeg(position), Odds::Even, replace,
                [&] { return Words{callOnOperands(Primitive::DictSet, insertion).bits}; })[0];
}

} // namespace stacc::codegen
