// One function of the IR as LLVM IR. Hot code gets the common cases inline; code that runs rarely
// calls the runtime instead, which is quicker to compile.
#pragma once

#include "lib/codegen/HeaderPlan.h"
#include "lib/codegen/ModuleLowering.h"
#include "lib/codegen/Offsets.h"
#include "lib/foreign/Prototype.h"
#include "lib/ir/analysis/Bounds.h"

#include <llvm/IR/IRBuilder.h>

namespace stacc::codegen {

class FunctionLowering {
public:
  /// `function` is that function of the module, or the rest of it from one of its loops.
  FunctionLowering(ModuleLowering &module, ir::FunctionId id, const ir::Function &function,
                   llvm::Function &target);
  void run();

private:
  using Op = ir::Op;
  using Instruction = ir::Instruction;
  using ValueId = ir::ValueId;
  using Words = llvm::SmallVector<llvm::Value *, 6>;

  /// The tag is a constant where the type has only one. `bits` is a double for a sure float.
  struct Value {
    llvm::Value *tag = nullptr;
    llvm::Value *bits = nullptr;
  };
  /// Of a string, `items` is the text if that is ASCII, and otherwise null.
  struct Header {
    llvm::Value *length = nullptr;
    llvm::Value *items = nullptr;
    /// A flag, where it is known without a look at the count.
    llvm::Value *isUnique = nullptr;
  };
  /// Which side of a choice to lay out as the straight path.
  enum class Odds : uint8_t { Even, Likely, Unlikely };

  // FunctionLowering.cpp
  void lowerBlock(ir::BasicBlockId id);
  void lower(ValueId id, const ir::BasicBlock &block);
  void define(ValueId id, Value value);
  void makeParameters(ir::BasicBlockId id);
  void lowerJump(const Instruction &jump, ir::BasicBlockId to);
  llvm::MDNode *markOfLoop(ir::BasicBlockId header);
  Value valueOf(ValueId id);
  llvm::Value *bitsOf(ValueId id) { return asWord(valueOf(id).bits); }
  llvm::Value *truthOf(ValueId flag);
  llvm::Value *asWord(llvm::Value *bits) { return b.CreateBitCast(bits, module.word); }
  llvm::Constant *tagConstant(rt::Tag tag) { return b.getInt64(static_cast<uint64_t>(tag)); }
  /// The value as one of that type, which it must have.
  Value as(ir::Type type, Value value);
  void appendWords(Words &words, ir::Type type, Value value);
  /// Takes a value's words from the front.
  Value takeValue(ir::Type type, llvm::ArrayRef<llvm::Value *> &words);
  llvm::Value *address(llvm::Value *base, size_t offset);
  llvm::LoadInst *load(llvm::Type *type, llvm::Value *base, size_t offset, Memory memory);
  llvm::StoreInst *store(llvm::Value *value, llvm::Value *base, size_t offset, Memory memory);
  Value loadValue(ir::Type type, llvm::Value *base, size_t offset, Memory memory);
  void storeValue(Value value, llvm::Value *base, size_t offset, Memory memory);
  void branch(llvm::Value *flag, llvm::BasicBlock *ifTrue, llvm::BasicBlock *ifFalse, Odds odds);
  Words choose(llvm::Value *flag, Odds odds, llvm::function_ref<Words()> ifTrue,
               llvm::function_ref<Words()> ifFalse);
  void when(llvm::Value *flag, Odds odds, llvm::function_ref<void()> action);

  // Scalars.cpp
  llvm::Value *lowerScalar(const Instruction &instruction);
  /// For a value that the whole function has too. Always false in cold code.
  bool isNeverNegative(ValueId id);
  llvm::Value *lowerDivision(const Instruction &instruction);
  llvm::Value *hasTagAmong(Value value, ir::Type type, ir::Kinds kinds);
  llvm::Value *asFlag(llvm::Value *truth) { return b.CreateSExt(truth, module.word); }

  // Heap.cpp
  llvm::Value *freeListFor(llvm::Value *size);
  /// Takes a block from its free list and lets `format` fill in the header, or else calls the
  /// primitive that does both.
  llvm::Value *allocate(llvm::Value *size, llvm::function_ref<void(llvm::Value *)> format,
                        ast::Primitive otherwise, llvm::ArrayRef<llvm::Value *> arguments);
  void deallocate(llvm::Value *block, llvm::Value *size);
  void destroy(Value value, ir::Type type, llvm::Value *count);
  void ifCounted(Value value, ir::Type type, llvm::function_ref<void()> action);
  /// Gives the new count.
  llvm::Value *addToCount(Value object, int64_t step);
  void changeCount(Value value, ir::Type type, bool releases);

  // LateCounts.cpp
  /// Called before each instruction. True if that leaves nothing of it to lower.
  bool putsOffCounts(const Instruction &next, const ir::BasicBlock &block);
  bool isBlindToCounts(const Instruction &next);
  void countNow();
  /// For an item that the list in hand has lost.
  void releaseDropped(Value item, ir::Type type);
  /// For a slow path. Afterwards the same holders are uncounted again, but for the `heir`.
  void withTrueCounts(llvm::function_ref<void()> action);

  // Strings.cpp
  /// Of one that is ASCII and is indexed, whose text LLVM can then see.
  std::optional<Header> headerOfLiteral(ValueId id);
  llvm::Value *lengthOfShortString(llvm::Value *bits);
  Header headerOfString(ValueId id);
  llvm::Value *lowerStringAt(const Instruction &instruction);
  llvm::Value *lowerStringEqual(const Instruction &instruction);
  llvm::Value *lowerStringConcat(const Instruction &concat);

  // Objects.cpp
  llvm::Value *lowerMakeClosure(const Instruction &instruction);
  llvm::Value *shapeOf(llvm::Value *closure);
  llvm::Value *nameOf(llvm::Value *ident);
  void lowerPush(const Instruction &instruction);
  Value lowerPop(ir::Type type);
  void lowerPutName(const Instruction &put);
  void lowerBindUnknown(const Instruction &instruction);
  llvm::Value *loadState(size_t offset) {
    return load(module.word, module.state, offset, Memory::State);
  }

  // Items.cpp
  void lowerItemAt(ValueId id);
  void lowerSetItem(ValueId id);
  void lowerRefill(ValueId id);
  void defineUpdated(ValueId id, Value container);
  void lowerUnshare(ValueId id);
  void lowerVacate(ValueId id);
  llvm::Value *lengthOf(ValueId container);
  llvm::Value *isUnique(ValueId container);
  /// The object itself if it has no other holder, and otherwise a copy.
  llvm::Value *unshare(ValueId container);
  /// An item of that type, which may include `unbound`, from a place that surely has one.
  Value loadSlot(ir::Type type, llvm::Value *payload, Memory memory,
                 llvm::function_ref<llvm::Value *()> loadTag);
  Value chooseValue(ir::Type type, llvm::Value *flag, Odds odds, llvm::function_ref<Value()> ifTrue,
                    llvm::function_ref<Value()> ifFalse);
  /// Calls a primitive on the operands of the instruction.
  Value callOnOperands(ast::Primitive primitive, std::span<const ValueId> operands);
  Value itemOf(const Instruction &read, bool vacates);

  // Lists.cpp, for bytes too
  Header headerOf(ValueId id);
  Header loadHeader(llvm::Value *list);
  llvm::Value *loadSmallCount(llvm::Value *object, size_t offset);
  llvm::Value *loadTag(llvm::Value *list, llvm::Value *index);
  llvm::Value *itemAddress(const Header &header, llvm::Value *index);
  llvm::Value *byteAddress(const Header &header, llvm::Value *index);
  Value loadItem(ir::Type type, llvm::Value *list, const Header &header, llvm::Value *index);
  void storeItem(Value item, bool storesTag, llvm::Value *list, const Header &header,
                 llvm::Value *index);
  void storeByte(llvm::Value *item, const Header &header, llvm::Value *index);
  /// Whether the list has a tag byte for each item, or else that tag for all.
  llvm::Value *acceptsTag(llvm::Value *list, llvm::Value *tag);
  void defineList(ValueId id, llvm::Value *list, Header header);
  void defineSizedList(ValueId id, llvm::Value *list, llvm::Value *length);
  std::pair<llvm::Value *, llvm::Value *> allocateList(llvm::Value *capacity, rt::Tag tag);
  void lowerNewList(ValueId id);
  void lowerOverlay(ValueId id);
  void lowerListPush(ValueId id);
  void storeLateLengths(const Instruction &user);
  llvm::Value *lowerShrink(ValueId list);
  void lowerListSet(ValueId id);
  void lowerAppend(ValueId id);

  // Slices.cpp
  void lowerSlice(ValueId id);
  void lowerListSlice(ValueId id);
  llvm::Value *lowerStringSlice(const Instruction &slice);

  // Dicts.cpp
  llvm::Value *lowerLocate(const Instruction &locate);
  llvm::Value *searchDict(const Instruction &locate);
  llvm::Value *hashPlainKey(Value key);
  llvm::Value *probeForPlainKey(llvm::Value *dict, Value key, bool comparesTags);
  llvm::Value *hasKey(llvm::Value *entry, Value key, bool comparesTags);
  llvm::Value *entryAddress(llvm::Value *dict, llvm::Value *position);
  Value loadEntry(ir::Type type, llvm::Value *entry);
  llvm::Value *lowerDictSet(const Instruction &set);

  // Records.cpp
  struct FieldPlace {
    llvm::Value *payload;
    Memory memory;
    llvm::Value *tag;
  };
  llvm::Value *lowerRecordType(ValueId operand);
  FieldPlace placeOfField(ir::Type type, llvm::Value *record, llvm::Value *index);
  Value loadField(ir::Type type, const FieldPlace &place);
  llvm::Value *lowerRecordSet(const Instruction &set);
  void storeRecordHeader(ast::RecordId id, llvm::Value *record, std::span<const ValueId> fields);

  // Cells.cpp
  void lowerMake(ValueId id);
  Words makeList(ir::Type type, std::span<const ValueId> items);
  llvm::Value *makeRecord(ir::Type type, std::span<const ValueId> fields);
  void lowerDismantle(ValueId id, const ir::BasicBlock &block);
  Words remakeList(const Instruction &remake);
  llvm::Value *remakeRecord(const Instruction &remake);
  void dropHusk(ValueId husk);

  // Calls.cpp
  void announceSite();
  llvm::CallInst *callPrimitive(ast::Primitive primitive, llvm::ArrayRef<llvm::Value *> arguments);
  void failUnless(llvm::Value *flag, ast::Primitive failure);
  void lowerCallRuntime(ValueId id);
  void giveCallResult(ValueId id, Value result);
  void lowerCall(ValueId id);
  void lowerCallUnknown(const Instruction &instruction);
  void lowerResult(ValueId id);
  void lowerCheckCallDepth();
  void lowerReturn(const Instruction &instruction);
  void finishTailCall(llvm::CallInst *call);

  // tiers/Switching.cpp
  Words receiveArguments();
  llvm::FunctionCallee calleeOf(ir::FunctionId id);
  void countRun(ir::BasicBlockId block);
  void lowerContinue(const Instruction &instruction);
  void handOver(std::span<const ValueId> handed);
  void continueIn(llvm::Value *code);

  // Foreign.cpp
  llvm::Value *lowerFindForeign(const Instruction &instruction);
  void lowerCallForeign(ValueId id, const foreign::Prototype &prototype);
  llvm::Value *foreignArgument(ValueId operand, const foreign::CType &type);
  llvm::Value *callC(llvm::Type *result, llvm::Value *callee, const Words &arguments);
  Value foreignResult(llvm::Value *value, const foreign::CType &type);

  ModuleLowering &module;
  const ir::FunctionId self;
  const ir::Function &function;
  llvm::Function &target;
  const HeaderPlan plan;
  llvm::IRBuilder<> b;

  std::vector<llvm::BasicBlock *> blocks;
  /// For each block, its phis in the order in which a jump fills them.
  std::vector<std::vector<llvm::PHINode *>> phis;
  std::vector<Value> values;
  std::vector<Header> headers;
  /// Of the whole function, even where only its rest is lowered. Empty until they are needed.
  std::vector<ir::Bounds> bounds;
  /// Whether loads and stores tell LLVM what they can overlap, and what they give.
  const bool describesMemory;
  llvm::DenseMap<uint32_t, llvm::SmallVector<Value, 2>> callResults;
  llvm::DenseMap<uint32_t, llvm::MDNode *> loopMarks;
  /// Of the loop throughout which the memory that is being read stays as it is.
  llvm::MDNode *heldMark = nullptr;
  /// Objects with a holder that their count does not show yet, now and where each block starts.
  llvm::SmallVector<ValueId, 2> uncounted;
  llvm::DenseMap<uint32_t, llvm::SmallVector<ValueId, 2>> uncountedAt;
  /// The one of those that takes over the count of the item that this instruction drops.
  ValueId heir = ir::none;
  llvm::Value *callersSite = nullptr;
  ir::SiteId site = ir::noSite;
  bool inlinesCommonCases = false;
};

} // namespace stacc::codegen
