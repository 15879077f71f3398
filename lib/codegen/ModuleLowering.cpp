#include "lib/codegen/ModuleLowering.h"

#include "lib/codegen/FunctionLowering.h"
#include "lib/codegen/Stages.h"
#include "lib/codegen/tiers/PieceLowering.h"
#include "runtime/memory/Memory.h"

#include <llvm/IR/MDBuilder.h>

namespace stacc::codegen {
namespace {

using llvm::Attribute;
using llvm::GlobalValue;

// What x86-64 returns in registers. LLVM would pass more through a hidden argument, and then
// quietly give up tail calls.
constexpr unsigned integerResultRegisters = 3;
constexpr unsigned floatResultRegisters = 2;
constexpr size_t wordsPerValue = sizeof(rt::Value) / sizeof(uint64_t);

/// The dots keep it apart from every C symbol.
std::string symbolFor(const ir::Function &function, ir::FunctionId id) {
  std::string name = function.name;
  for (char &c : name)
    if (static_cast<unsigned char>(c) <= ' ' || std::string_view("\"\\@\x7f").find(c) != name.npos)
      c = '_';
  return "stacc." + name + "." + std::to_string(+id);
}

} // namespace

bool isPassedAsValue(char letter) {
  return std::string_view("ifshldbg[SLDBG").find(letter) == std::string_view::npos;
}

ModuleLowering::ModuleLowering(const ast::Program &program, const ir::Module &source,
                               const Options &options, ImageBuilder &image, llvm::Module &target)
    : source(source), target(target), context(target.getContext()),
      word(llvm::Type::getInt64Ty(context)), real(llvm::Type::getDoubleTy(context)),
      pointer(llvm::PointerType::getUnqual(context)), image(image), program(program),
      options(options) {}

void ModuleLowering::declare() {
  if (options.debugInfo)
    debugInfo = std::make_unique<DebugInfo>(program, source, target, options.optimization > 0);
  state = hostWords("stacc_state", sizeof(rt::State) / sizeof(uint64_t));
  heap = hostWords("stacc_heap", sizeof(rt::Heap) / sizeof(uint64_t));
  names = words(namesSymbol, program.names.size() * wordsPerValue, options.standalone);
  constants = words(constantsSymbol, image.constantCount() * wordsPerValue, options.standalone);
  if (options.isHostNear) {
    names->setDSOLocal(!options.session);
    constants->setDSOLocal(true);
  }
  declareFunctions();
  findMemoryEffects();
}

std::string ModuleLowering::run() {
  declare();
  blockTable = makeTable("stacc.blocks", source.blockEntries);
  identTable = makeTable("stacc.idents", source.identEntries);
  for (ir::FunctionId id = {}; id < functions.size(); ++id)
    FunctionLowering(*this, id, source.functions[id], *functions[id]).run();
  if (debugInfo)
    debugInfo->finish();
  std::string imageBytes = finishImage(image, program, options);
  if (debugInfo && !options.debuggerScript.empty())
    DebugInfo::referToScript(target, options.debuggerScript);
  if (options.standalone)
    defineMain(imageBytes);
  return imageBytes;
}

llvm::GlobalVariable *ModuleLowering::words(std::string_view name, size_t count, bool isDefined) {
  llvm::Type *type = llvm::ArrayType::get(word, std::max<size_t>(count, 1));
  auto *global = new llvm::GlobalVariable(
      target, type, false, isDefined ? GlobalValue::InternalLinkage : GlobalValue::ExternalLinkage,
      isDefined ? llvm::Constant::getNullValue(type) : nullptr, name);
  global->setAlignment(llvm::Align(alignof(uint64_t)));
  return global;
}

llvm::GlobalVariable *ModuleLowering::hostWords(std::string_view name, size_t count) {
  llvm::GlobalVariable *global = words(name, count, false);
  global->setDSOLocal(options.standalone || options.isHostNear);
  return global;
}

llvm::Constant *ModuleLowering::resultOverflow() {
  if (piece)
    return piece->boardWord(piece->plan.scratch());
  constexpr std::string_view name = "stacc.results";
  llvm::Constant *known = target.getNamedGlobal(name);
  return known ? known : words(name, ir::maxResults * wordsPerValue, true);
}

llvm::SmallVector<llvm::Type *, 2> ModuleLowering::wordsOf(ir::Type type) const {
  if (!type->tag())
    return {word, word};
  return {type->kinds == ir::kind::floating ? real : word};
}

ResultLayout ModuleLowering::resultsOf(const ir::Function &function) const {
  ResultLayout layout;
  std::vector<llvm::Type *> returned;
  unsigned integers = 0;
  unsigned floats = 0;
  for (const ir::Type result : function.results) {
    for (llvm::Type *type : wordsOf(result)) {
      const bool fits =
          type == real ? floats++ < floatResultRegisters : integers++ < integerResultRegisters;
      layout.words.push_back(type);
      layout.isInRegister.push_back(fits);
      if (fits)
        returned.push_back(type);
    }
  }
  layout.returned = returned.empty()       ? llvm::Type::getVoidTy(context)
                    : returned.size() == 1 ? returned[0]
                                           : llvm::StructType::get(context, returned);
  return layout;
}

void ModuleLowering::declareFunctions() {
  std::vector<bool> isInTailCall(source.functions.size());
  inheritsSite.resize(source.functions.size());
  for (ir::FunctionId id = {}; id < source.functions.size(); ++id) {
    source.functions[id].forEachInstruction([&](const ir::Instruction &instruction, const auto &) {
      if (instruction.op == ir::Op::TailCall)
        isInTailCall[instruction.target()] = isInTailCall[id] = true;
      if (instruction.op == ir::Op::TailCallUnknown || source.functions[id].isEntry)
        isInTailCall[id] = true;
      if (instruction.site == ir::inheritedSite && instruction.mayReport())
        inheritsSite[id] = true;
    });
  }
  for (ir::FunctionId id = {}; const ir::Function &function : source.functions) {
    std::vector<llvm::Type *> parameters;
    for (const ir::ValueId parameter : function.parameters())
      llvm::append_range(parameters, wordsOf(function[parameter].type));
    auto *type = llvm::FunctionType::get(resultsOf(function).returned, parameters, false);
    const bool isMain = id == ir::Module::mainFunction;
    const bool isExported = isMain && !options.standalone && !piece;
    auto *declared = llvm::Function::Create(
        type, isExported ? GlobalValue::ExternalLinkage : GlobalValue::InternalLinkage,
        isExported ? std::string(entrySymbol) : symbolFor(function, id), target);
    if (!isMain)
      declared->setCallingConv(isInTailCall[id] ? llvm::CallingConv::Tail
                                                : llvm::CallingConv::Fast);
    declared->addFnAttr(Attribute::NoUnwind);
    if (options.standalone)
      declared->setUWTableKind(llvm::UWTableKind::Default);
    if (!function.isHot) {
      declared->addFnAttr(Attribute::OptimizeNone);
      declared->addFnAttr(Attribute::NoInline);
    }
    functions.push_back(declared);
    ++id;
  }
}

void ModuleLowering::findMemoryEffects() {
  using llvm::ModRefInfo;
  touchesMemory.assign(functions.size(), ModRefInfo::NoModRef);
  std::vector<std::vector<ir::FunctionId>> callers(functions.size());
  std::vector<std::pair<ir::FunctionId, ModRefInfo>> pending;
  for (ir::FunctionId id = {}; id < functions.size(); ++id) {
    const ir::Function &function = source.functions[id];
    if (!function.isPure) {
      touchesMemory[id] = ModRefInfo::ModRef;
      continue;
    }
    function.forEachCallee([&](ir::FunctionId callee, double) { callers[callee].push_back(id); });
    if (llvm::is_contained(resultsOf(function).isInRegister, false))
      pending.emplace_back(id, ModRefInfo::ModRef);
    function.forEachInstruction([&](const ir::Instruction &instruction, const auto &) {
      if (instruction.op == ir::Op::LoadName)
        pending.emplace_back(id, ModRefInfo::Ref);
    });
  }
  while (!pending.empty()) {
    const auto [id, effect] = pending.back();
    pending.pop_back();
    const ModRefInfo before = touchesMemory[id];
    touchesMemory[id] |= effect;
    if (touchesMemory[id] != before)
      for (const ir::FunctionId caller : callers[id])
        pending.emplace_back(caller, effect);
  }
}

ModuleLowering::EntryTable
ModuleLowering::makeTable(std::string_view name,
                          const std::map<uint32_t, ir::FunctionId> &entries) {
  if (entries.empty())
    return {};
  const uint32_t first = entries.begin()->first;
  std::vector<llvm::Constant *> slots(entries.rbegin()->first - first + 1,
                                      llvm::ConstantPointerNull::get(pointer));
  for (const auto &[key, function] : entries)
    slots[key - first] = functions[function];
  auto *type = llvm::ArrayType::get(pointer, slots.size());
  return {new llvm::GlobalVariable(target, type, true, GlobalValue::InternalLinkage,
                                   llvm::ConstantArray::get(type, slots), name),
          first};
}

llvm::Function *ModuleLowering::runtimeFunction(const ast::Builtin &builtin) {
  llvm::Function *&known = runtimeFunctions[&builtin];
  if (!known)
    known = target.getFunction(builtin.symbol);
  if (known)
    return known;
  std::vector<llvm::Type *> parameters;
  for (const char letter : builtin.operands())
    parameters.insert(parameters.end(), isPassedAsValue(letter) ? 2 : 1,
                      letter == 'f' ? real : word);
  llvm::Type *result = llvm::Type::getVoidTy(context);
  if (!builtin.results().empty()) {
    char letter = builtin.results()[0];
    if (letter >= '1' && letter <= '9')
      letter = builtin.signature[letter - '1'];
    result = isPassedAsValue(letter) ? llvm::StructType::get(word, word)
             : letter == 'f'         ? real
                                     : word;
  }
  known = llvm::Function::Create(llvm::FunctionType::get(result, parameters, false),
                                 GlobalValue::ExternalLinkage, builtin.symbol, target);
  known->addFnAttr(Attribute::NoUnwind);
  known->setDSOLocal(options.standalone);
  if (builtin.traits & ast::NoReturn)
    known->addFnAttr(Attribute::Cold);
  return known;
}

llvm::MDNode *ModuleLowering::aliasTag(Memory memory) {
  const auto index = static_cast<size_t>(memory);
  if (!aliasTags[index] && memory != Memory::Any) {
    llvm::MDBuilder metadata(context);
    const bool isPartOfItem = memory == Memory::ListItem || memory == Memory::NumberItem;
    llvm::MDNode *whole = isPartOfItem
                              ? llvm::cast<llvm::MDNode>(aliasTag(Memory::Item)->getOperand(0))
                              : metadata.createTBAARoot("stacc");
    llvm::MDNode *type = metadata.createTBAAScalarTypeNode(std::to_string(index), whole);
    aliasTags[index] = metadata.createTBAAStructTagNode(type, type, 0);
  }
  return aliasTags[index];
}

void ModuleLowering::defineMain(const std::string &imageBytes) {
  llvm::IRBuilder<> builder(context);
  llvm::Type *status = builder.getInt32Ty();
  auto *main = llvm::Function::Create(llvm::FunctionType::get(status, {status, pointer}, false),
                                      GlobalValue::ExternalLinkage, "main", target);
  main->addFnAttr(Attribute::NoUnwind);
  main->setUWTableKind(llvm::UWTableKind::Default);
  builder.SetInsertPoint(llvm::BasicBlock::Create(context, "", main));
  const llvm::FunctionCallee start = target.getOrInsertFunction(
      "stacc_start", status, status, pointer, pointer, pointer, pointer, word, pointer);
  builder.CreateRet(builder.CreateCall(
      start, {main->getArg(0), main->getArg(1), functions[ir::Module::mainFunction],
              builder.CreateGlobalString(imageBytes, "stacc.image"), names,
              builder.getInt64(program.names.size()), constants}));
}

} // namespace stacc::codegen
