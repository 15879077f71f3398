// Finding, reading and replacing a dict's entries.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Dict.h"

#include <climits>

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

/// For a search by any of several idents, each of which has its own guess.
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

llvm::Value *FunctionLowering::hasKey(llvm::Value *entry, Value key, bool comparesTags) {
  llvm::Value *hasBits =
      b.CreateICmpEQ(load(module.word, entry, 0, Memory::Entry), asWord(key.bits));
  if (!comparesTags)
    return hasBits;
  llvm::Value *tag =
      b.CreateZExt(load(b.getInt8Ty(), entry, keyTagOffset, Memory::Entry), module.word);
  return b.CreateAnd(hasBits, b.CreateICmpEQ(tag, key.tag));
}

/// As the runtime's function of this name.
llvm::Value *FunctionLowering::hashPlainKey(Value key) {
  const auto lowHalf = [&](llvm::Value *bits) { return b.CreateTrunc(bits, b.getInt32Ty()); };
  const auto mixAndFold = [&](llvm::Value *bits) {
    llvm::Value *product =
        b.CreateMul(b.CreateZExt(b.CreateXor(bits, rt::hashSeed), b.getInt128Ty()),
                    b.getIntN(128, rt::hashMultiplier));
    llvm::Value *mixed = b.CreateXor(b.CreateTrunc(product, module.word),
                                     b.CreateTrunc(b.CreateLShr(product, 64), module.word));
    return lowHalf(b.CreateAdd(mixed, b.CreateLShr(mixed, 32)));
  };
  if (key.tag == tagConstant(rt::Tag::Integer)) {
    llvm::Value *run = b.getInt64(rt::keysInRun);
    llvm::Value *start = mixAndFold(b.CreateUDiv(key.bits, run));
    return b.CreateAdd(start, lowHalf(b.CreateURem(key.bits, run)));
  }
  llvm::Value *isOneByte =
      b.CreateICmpEQ(b.CreateAnd(key.bits, UINT8_MAX), b.getInt64(ir::asciiHeader));
  llvm::Value *mixed = mixAndFold(key.bits);
  return b.CreateSelect(isOneByte, lowHalf(b.CreateLShr(key.bits, rt::shortTextShift)), mixed);
}

llvm::Value *FunctionLowering::probeForPlainKey(llvm::Value *dict, Value key, bool comparesTags) {
  llvm::Value *hash = hashPlainKey(key);
  llvm::Value *mask = load(b.getInt32Ty(), dict, slotMaskOffset, Memory::Header);
  llvm::Value *slots = entryAddress(dict, loadSmallCount(dict, entryCapacityOffset));

  llvm::BasicBlock *start = b.GetInsertBlock();
  const auto newBlock = [&, following = start->getNextNode()] {
    return llvm::BasicBlock::Create(module.context, "", &target, following);
  };
  const auto [atSlot, ifFilled, ifAlike, onward, end] =
      std::array{newBlock(), newBlock(), newBlock(), newBlock(), newBlock()};
  b.CreateBr(atSlot);
  b.SetInsertPoint(atSlot);
  llvm::PHINode *probed = b.CreatePHI(b.getInt32Ty(), 2);
  llvm::Value *index = b.CreateZExt(b.CreateAnd(probed, mask), module.word);
  llvm::Value *slot =
      load(b.getInt32Ty(), b.CreateInBoundsGEP(b.getInt32Ty(), slots, index), 0, Memory::Entry);
  branch(b.CreateICmpEQ(slot, b.getInt32(rt::emptySlot)), end, ifFilled, Odds::Even);
  b.SetInsertPoint(ifFilled);
  branch(b.CreateICmpULE(b.CreateXor(slot, hash), mask), ifAlike, onward, Odds::Likely);
  b.SetInsertPoint(ifAlike);
  llvm::Value *position =
      b.CreateSub(b.CreateZExt(b.CreateAnd(slot, mask), module.word), b.getInt64(1));
  b.CreateAssumption(b.CreateIsNotNeg(position));
  branch(hasKey(entryAddress(dict, position), key, comparesTags), end, onward, Odds::Likely);
  b.SetInsertPoint(onward);
  probed->addIncoming(hash, start);
  probed->addIncoming(b.CreateAdd(probed, b.getInt32(rt::probeStep)), onward);
  b.CreateBr(atSlot);

  b.SetInsertPoint(end);
  llvm::PHINode *result = b.CreatePHI(module.word, 2);
  result->addIncoming(b.getInt64(-1), atSlot);
  result->addIncoming(position, ifAlike);
  return result;
}

/// An integer or a short string is searched for with no call, unless a big may stand for it.
llvm::Value *FunctionLowering::searchDict(const Instruction &locate) {
  const auto byRuntime = [&] {
    return Words{callOnOperands(Primitive::DictPosition, locate.operands).bits};
  };
  const ir::Type keys = function[locate.operands[0]].type->key;
  const ir::Type type = function[locate.operands[1]].type;
  const bool isInteger = type->is(kind::integer) && !keys->mayBe(kind::big);
  if (!inlinesCommonCases || !(isInteger || type->is(kind::string)))
    return byRuntime()[0];
  const Value key = valueOf(locate.operands[1]);
  llvm::Value *isPlain = isInteger || type->is(kind::shortString)
                             ? b.getTrue()
                             : b.CreateIsNotNull(b.CreateAnd(key.bits, rt::shortStringBit));
  const auto probe = [&] {
    return Words{probeForPlainKey(bitsOf(locate.operands[0]), key, keys->tag() != type->tag())};
  };
  return choose(isPlain, Odds::Even, probe, byRuntime)[0];
}

/// Dicts that stand for records have each key in the same entry time after time, so each
/// search remembers where it found it. A guess is only ever used once the entry has confirmed it.
llvm::Value *FunctionLowering::lowerLocate(const Instruction &locate) {
  if (!function[locate.operands[0]].type->is(kind::dict))
    return callOnOperands(Primitive::Locate, locate.operands).bits;
  const Instruction &key = function[locate.operands[1]];
  const bool isIdent = key.type->is(kind::ident);
  const bool isFixed = key.op == Op::Constant || (isIdent && key.type->idents.size() == 1);
  if (!inlinesCommonCases || !(isFixed || isIdent) ||
      !module.source.fires(ir::Optimization::GuessEntries))
    return searchDict(locate);

  llvm::Value *dict = bitsOf(locate.operands[0]);
  const Value wanted = valueOf(locate.operands[1]);
  llvm::Value *bits = asWord(wanted.bits);
  llvm::Type *table = llvm::ArrayType::get(b.getInt32Ty(), isFixed ? 1 : guessesInTable);
  llvm::Value *slot =
      new llvm::GlobalVariable(module.target, table, false, llvm::GlobalValue::InternalLinkage,
                               llvm::Constant::getNullValue(table), "stacc.guess");
  if (!isFixed)
    slot = b.CreateInBoundsGEP(b.getInt32Ty(), slot, b.CreateAnd(bits, guessesInTable - 1));
  llvm::Value *guess = b.CreateZExt(load(b.getInt32Ty(), slot, 0, Memory::Guess), module.word);
  const auto confirms = [&] { return Words{hasKey(entryAddress(dict, guess), wanted, true)}; };
  llvm::Value *isRight = choose(b.CreateICmpULT(guess, loadSmallCount(dict, usedEntriesOffset)),
                                Odds::Likely, confirms, [&] { return Words{b.getFalse()}; })[0];
  return choose(
      isRight, Odds::Likely, [&] { return Words{guess}; },
      [&] {
        llvm::Value *position = callOnOperands(Primitive::DictPosition, locate.operands).bits;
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
