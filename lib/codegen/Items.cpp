// The instructions that serve any container, each handed to the code for its kind.
#include "lib/codegen/FunctionLowering.h"
#include "runtime/values/Value.h"

#include <llvm/ADT/StringExtras.h>

namespace stacc::codegen {
namespace {

using ast::Primitive;
namespace kind = ir::kind;

/// Calls `visit` with each value other than `before` that `now` can be, and the place by which it
/// is sure to be that one.
void forEachOther(llvm::Value *now, llvm::Value *before, llvm::Instruction *place,
                  llvm::function_ref<void(llvm::Value *, llvm::Instruction *)> visit) {
  if (now == before)
    return;
  auto *choice = llvm::dyn_cast<llvm::PHINode>(now);
  if (!choice)
    return visit(now, place);
  for (const auto [side, block] : llvm::zip_equal(choice->incoming_values(), choice->blocks()))
    forEachOther(side, before, block->getTerminator(), visit);
}

} // namespace

llvm::Value *FunctionLowering::lengthOf(ValueId container) {
  const ir::Type type = function[container].type;
  if (isArray(type) || type->is(kind::string))
    return headerOf(container).length;
  llvm::Value *bits = bitsOf(container);
  const auto stored = [&] { return Words{load(module.word, bits, lengthOffset, Memory::Length)}; };
  if (!type->mayBe(kind::shortString))
    return stored()[0];
  return choose(b.CreateIsNull(b.CreateAnd(bits, rt::shortStringBit)), Odds::Even, stored,
                [&] { return Words{lengthOfShortString(bits)}; })[0];
}

llvm::Value *FunctionLowering::isUnique(ValueId container) {
  if (headers[container].isUnique)
    return headers[container].isUnique;
  return b.CreateICmpEQ(load(module.word, bitsOf(container), 0, Memory::Count),
                        b.getInt64(rt::countStep));
}

FunctionLowering::Value FunctionLowering::callOnOperands(Primitive primitive,
                                                         std::span<const ValueId> operands) {
  const ast::Builtin &callee = ast::primitive(primitive);
  Words arguments;
  for (size_t i = 0; const char letter : callee.operands()) {
    const Value value = valueOf(operands[i++]);
    if (isPassedAsValue(letter))
      arguments.push_back(value.tag);
    arguments.push_back(asWord(value.bits));
  }
  // Only what consumes an operand may have to copy it, and so run out of memory.
  llvm::Value *result = llvm::isUpper(callee.signature[0])
                            ? callPrimitive(primitive, arguments)
                            : b.CreateCall(module.runtimeFunction(callee), arguments);
  if (!result->getType()->isStructTy())
    return {nullptr, result};
  return {b.CreateExtractValue(result, 0), b.CreateExtractValue(result, 1)};
}

FunctionLowering::Value FunctionLowering::chooseValue(ir::Type type, llvm::Value *flag, Odds odds,
                                                      llvm::function_ref<Value()> ifTrue,
                                                      llvm::function_ref<Value()> ifFalse) {
  const auto asWords = [&](Value value) {
    Words words;
    appendWords(words, type, value);
    return words;
  };
  const Words words =
      choose(flag, odds, [&] { return asWords(ifTrue()); }, [&] { return asWords(ifFalse()); });
  llvm::ArrayRef<llvm::Value *> rest = words;
  return takeValue(type, rest);
}

FunctionLowering::Value FunctionLowering::loadSlot(ir::Type type, llvm::Value *payload,
                                                   Memory memory,
                                                   llvm::function_ref<llvm::Value *()> loadTag) {
  const std::optional<rt::Tag> tag = ast::soleTagOf(type->kinds & kind::any);
  return as(type, {tag ? tagConstant(*tag) : loadTag(),
                   load(module.wordsOf(type).back(), payload, 0, memory)});
}

FunctionLowering::Value FunctionLowering::itemOf(const Instruction &read, bool vacates) {
  const ValueId container = read.operands[0];
  const ir::Type type = function[container].type;
  llvm::Value *object = bitsOf(container);
  llvm::Value *position = bitsOf(read.operands[1]);
  const auto leaveGap = [&](Value item, llvm::Value *payload, Memory memory) {
    if (vacates && !plan.hidesGap[container])
      store(b.getInt64(rt::vacancy), payload, 0, memory);
    return item;
  };
  const auto ifPresent = [&](llvm::Value *length, llvm::function_ref<Value()> item) {
    if (!read.type->mayBe(kind::unbound))
      return item();
    llvm::Value *isPresent =
        length ? b.CreateICmpULT(position, length) : b.CreateIsNotNeg(position);
    return chooseValue(read.type, isPresent, Odds::Even, item,
                       [&] { return Value{tagConstant(rt::Tag::Unbound), b.getInt64(0)}; });
  };
  const auto inList = [&](const Header &header) {
    return ifPresent(header.length, [&] {
      return leaveGap(loadItem(read.type, object, header, position), itemAddress(header, position),
                      Memory::Item);
    });
  };
  const auto byRuntime = [&] {
    return as(read.type,
              callOnOperands(vacates ? Primitive::Vacate : Primitive::ItemAt, read.operands));
  };
  if (type->is(kind::list))
    return inList(headerOf(container));
  if (type->is(kind::bytes)) {
    const Header header = headerOf(container);
    return ifPresent(header.length, [&] {
      llvm::Value *byte = load(b.getInt8Ty(), byteAddress(header, position), 0, Memory::Byte);
      return Value{tagConstant(rt::Tag::Integer), b.CreateZExt(byte, module.word)};
    });
  }
  if (type->is(kind::record))
    return ifPresent(nullptr, [&] {
      const FieldPlace place = placeOfField(type, object, position);
      return leaveGap(loadField(read.type, place), place.payload, place.memory);
    });
  if (!inlinesCommonCases)
    return byRuntime();
  const auto inDict = [&] {
    return ifPresent(nullptr, [&] {
      llvm::Value *entry = entryAddress(object, position);
      return leaveGap(loadEntry(read.type, entry),
                      address(entry, offsetof(rt::DictEntry, valueBits)), Memory::Entry);
    });
  };
  const auto is = [&](ir::Kinds kinds) { return hasTagAmong(valueOf(container), type, kinds); };
  return chooseValue(
      read.type, is(kind::list), type->mayBe(kind::keyed) ? Odds::Even : Odds::Likely,
      [&] { return inList(loadHeader(object)); },
      [&] { return chooseValue(read.type, is(kind::dict), Odds::Even, inDict, byRuntime); });
}

void FunctionLowering::lowerItemAt(ValueId id) { define(id, itemOf(function[id], false)); }
void FunctionLowering::lowerVacate(ValueId id) { define(id, itemOf(function[id], true)); }

void FunctionLowering::lowerSetItem(ValueId id) {
  const Instruction &set = function[id];
  const ir::Type container = function[set.operands[0]].type;
  if (plan.refills[id])
    return lowerRefill(id);
  if (isArray(container))
    return lowerListSet(id);
  Value updated;
  if (inlinesCommonCases && container->is(kind::record))
    updated.bits = lowerRecordSet(set);
  else if (inlinesCommonCases && container->is(kind::dict))
    updated.bits = lowerDictSet(set);
  else
    updated = callOnOperands(Primitive::SetItem, std::array{set.operands[0], set.operands[2],
                                                            set.operands.back(), set.operands[1]});
  defineUpdated(id, updated);
}

/// Each update that moves the item stores its new address at once, off the common path. An update
/// keeps its operand's tag.
void FunctionLowering::lowerRefill(ValueId id) {
  const Instruction &set = function[id];
  const ValueId container = set.operands[0];
  const ir::Type type = function[container].type;
  const auto storeAt = [&](llvm::Value *item, llvm::Instruction *place) {
    const llvm::IRBuilderBase::InsertPointGuard guard(b);
    if (place)
      b.SetInsertPoint(place);
    llvm::Value *position = bitsOf(set.operands[1]);
    if (type->is(kind::list)) {
      store(item, itemAddress(headerOf(container), position), 0, Memory::Item);
    } else if (type->is(kind::dict)) {
      store(item, entryAddress(bitsOf(container), position), offsetof(rt::DictEntry, valueBits),
            Memory::Entry);
    } else {
      const FieldPlace field = placeOfField(type, bitsOf(container), position);
      store(item, field.payload, 0, field.memory);
    }
  };
  for (ValueId item = set.operands[2]; function[item].op != Op::Vacate;) {
    const ValueId before = earlierFormOf(function[item]);
    if (function[item].op != Op::Narrow) {
      llvm::Value *now = bitsOf(item);
      forEachOther(now, bitsOf(before), llvm::cast<llvm::Instruction>(now)->getNextNode(), storeAt);
    }
    item = before;
  }
  headers[id] = headers[container];
  defineUpdated(id, valueOf(container));
}

/// For a container that has just been updated, and so is unique.
void FunctionLowering::defineUpdated(ValueId id, Value container) {
  const bool staysUnique =
      function.isHot && plan.isNeverShared[id] && function[id].type->is(kind::counted);
  headers[id].isUnique = staysUnique ? b.getTrue() : nullptr;
  define(id, as(function[id].type, container));
}

llvm::Value *FunctionLowering::unshare(ValueId container) {
  const auto byRuntime = [&] {
    return Words{callOnOperands(Primitive::Unshare, {&container, 1}).bits};
  };
  if (!inlinesCommonCases || !function[container].type->is(kind::counted))
    return byRuntime()[0];
  return choose(
      isUnique(container), Odds::Likely, [&] { return Words{bitsOf(container)}; }, byRuntime)[0];
}

void FunctionLowering::lowerUnshare(ValueId id) {
  const ValueId operand = function[id].operands[0];
  if (!function[operand].type->is(kind::list))
    return defineUpdated(id, {valueOf(operand).tag, unshare(operand)});
  const Header header = headerOf(operand);
  const Words unique = choose(
      isUnique(operand), Odds::Likely, [&] { return Words{bitsOf(operand), header.items}; },
      [&] {
        llvm::Value *copy = callPrimitive(Primitive::ListUnshare, {bitsOf(operand)});
        return Words{copy, loadHeader(copy).items};
      });
  defineList(id, unique[0], {header.length, unique[1]});
}

} // namespace stacc::codegen
