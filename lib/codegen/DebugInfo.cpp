#include "lib/codegen/DebugInfo.h"

#include <llvm/IR/Module.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Transforms/Utils/ModuleUtils.h>

namespace stacc::codegen {
namespace {

bool isLineStop(const ir::Instruction &instruction) {
  return instruction.calls(ast::Primitive::LineStop);
}

} // namespace

DebugInfo::DebugInfo(const ast::Program &program, const ir::Module &source, llvm::Module &target,
                     bool isOptimized)
    : program(program), source(source), builder(target) {
  constexpr unsigned dwarfVersion = 4;
  target.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  target.addModuleFlag(llvm::Module::Max, "Dwarf Version", dwarfVersion);
  // DWARF has no code for this language, and debuggers step best through what they take for C.
  unit = builder.createCompileUnit(llvm::dwarf::DW_LANG_C,
                                   positionOf(source.functions[ir::Module::mainFunction].span).file,
                                   "stacc", isOptimized, "", 0);
}

DebugInfo::Position DebugInfo::positionOf(SourceSpan span) {
  const auto [place, isNew] = sources.try_emplace(span.file);
  Source &known = place->second;
  if (isNew) {
    llvm::SmallString<128> folder;
    if (llvm::sys::fs::current_path(folder))
      folder = ".";
    known.file = builder.createFile(
        span.isValid() ? program.sources.file(span.file).path : "<built in>", folder);
  }
  if (!span.isValid())
    return {known.file, 0, 0};
  const SourceFile &file = program.sources.file(span.file);
  if (isNew)
    for (uint32_t offset = 0; offset <= file.text.size(); ++offset)
      if (offset == 0 || file.text[offset - 1] == '\n')
        known.lineStarts.push_back(offset);
  const auto line = std::ranges::upper_bound(known.lineStarts, span.offset) - 1;
  return {known.file, file.firstLine + static_cast<unsigned>(line - known.lineStarts.begin()),
          span.offset - *line + 1};
}

llvm::DISubprogram *DebugInfo::describe(std::string_view name, Position start) {
  llvm::DISubroutineType *type = builder.createSubroutineType(builder.getOrCreateTypeArray({}));
  return builder.createFunction(start.file, name, "", start.file, start.line, type, start.line,
                                llvm::DINode::FlagZero,
                                llvm::DISubprogram::toSPFlags(true, true, unit->isOptimized()));
}

llvm::DILocation *DebugInfo::begin(const ir::Function &function, llvm::Function &target) {
  current = describe(function.name, positionOf(function.span));
  target.setSubprogram(current);
  callerSite = function.callerSite;
  locations.clear();
  enteredCalls.clear();
  isBeforeFirstStop = llvm::any_of(function.values, isLineStop);
  return locate(ir::noSite);
}

llvm::DILocation *DebugInfo::locate(ir::SiteId id) {
  llvm::LLVMContext &context = current->getContext();
  if (id >= ir::inheritedSite)
    return llvm::DILocation::get(context, 0, 0, current);
  if (const auto found = locations.find(id); found != locations.end())
    return found->second;
  const image::Site &site = source.sites[id];
  const Position position = positionOf(site.span);
  llvm::DILocalScope *scope = current;
  llvm::DILocation *inlinedAt = nullptr;
  if (site.caller != ir::noSite && site.caller != callerSite) {
    inlinedAt = locate(site.caller);
    const image::Site &call = source.sites[site.caller];
    const std::string_view word = call.word.empty() ? program.sources.text(call.span) : call.word;
    llvm::DISubprogram *&inlined = inlinedWords[{inlinedAt, position.file}];
    scope = inlined = inlined ? inlined : describe(word, position);
  } else if (position.file != current->getFile()) {
    scope = builder.createLexicalBlockFile(current, position.file);
  }
  return locations[id] =
             llvm::DILocation::get(context, position.line, position.column, scope, inlinedAt);
}

llvm::DILocation *DebugInfo::locate(const ir::Instruction &instruction) {
  llvm::DILocation *place = locate(instruction.site);
  isBeforeFirstStop = isBeforeFirstStop && !isLineStop(instruction);
  if (instruction.op != ir::Op::ShowLocal && instruction.op != ir::Op::KeepAlive &&
      !isBeforeFirstStop) {
    enteredCalls.insert(place->getInlinedAt());
    return place;
  }
  // A breakpoint on an inlined word is at its first instruction, so its arguments are shown outside
  // it.
  if (place->getInlinedAt() && !enteredCalls.contains(place->getInlinedAt()))
    place = place->getInlinedAt();
  return llvm::DILocation::get(place->getContext(), 0, 0, place->getScope(), place->getInlinedAt());
}

void DebugInfo::referToScript(llvm::Module &target, const std::string &path) {
  constexpr char pythonFile = 1;
  llvm::Constant *entry =
      llvm::ConstantDataArray::getString(target.getContext(), pythonFile + path);
  auto *global = new llvm::GlobalVariable(target, entry->getType(), true,
                                          llvm::GlobalValue::InternalLinkage, entry, "stacc.gdb");
  global->setSection(".debug_gdb_scripts");
  global->setAlignment(llvm::Align(1));
  llvm::appendToUsed(target, global);
}

} // namespace stacc::codegen
