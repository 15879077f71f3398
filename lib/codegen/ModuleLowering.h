// The IR as an LLVM module: declarations, globals and tables. FunctionLowering fills in the bodies.
#pragma once

#include "lib/codegen/Compiler.h"
#include "lib/codegen/DebugInfo.h"
#include "lib/codegen/ImageBuilder.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/ModRef.h>

#include <array>

namespace stacc::codegen {

/// Kinds of memory that never overlap while their objects live.
enum class Memory : uint8_t {
  Any,
  Closure,
  Count,
  Length,
  Header,
  Item,
  /// Two parts of `Item`: a slot from which a list is read, and one in which a number replaces
  /// another. A slot goes from one to the other only by a store of `Item`, or by a call.
  ListItem,
  NumberItem,
  ItemTag,
  State,
  Stack,
  Name,
  /// Of the stacks. Only the runtime moves them, when the heap grows or shrinks.
  Limit,
  Fixed,
  Byte,
  /// A record's type, size and tags.
  RecordHeader,
  /// Of a dict.
  Entry,
  Guess,
  /// The first of several: two fields at different offsets are never the same.
  Field
};
inline constexpr size_t fieldMemories = 8;

/// Where the words of a function's results go: registers while they last, and then a global.
struct ResultLayout {
  llvm::Type *returned = nullptr;
  std::vector<llvm::Type *> words;
  std::vector<bool> isInRegister;
};

/// Whether that letter of a runtime function's signature stands for an rt::Value.
bool isPassedAsValue(char letter);

class PieceLowering;

class ModuleLowering {
public:
  ModuleLowering(const ast::Program &program, const ir::Module &source, const Options &options,
                 ImageBuilder &image, llvm::Module &target);

  /// Gives the image.
  std::string run();
  /// The part of `run` that a piece needs too: the globals, and functions with no bodies.
  void declare();
  /// An array that the host of a JIT, or the runtime, defines.
  llvm::GlobalVariable *hostWords(std::string_view name, size_t count);

  /// A value takes one word if its type has one tag, and otherwise the tag comes first.
  [[nodiscard]] llvm::SmallVector<llvm::Type *, 2> wordsOf(ir::Type type) const;
  [[nodiscard]] ResultLayout resultsOf(const ir::Function &function) const;
  llvm::Function *runtimeFunction(const ast::Builtin &builtin);
  llvm::MDNode *aliasTag(Memory memory);
  llvm::Constant *resultOverflow();

  /// The entries of unknown blocks or idents, by shape or name less `first`.
  struct EntryTable {
    llvm::Constant *entries = nullptr;
    uint32_t first = 0;
  };

  const ir::Module &source;
  llvm::Module &target;
  llvm::LLVMContext &context;
  llvm::IntegerType *word;
  llvm::Type *real;
  llvm::PointerType *pointer;
  ImageBuilder &image;
  /// Null where the whole program is lowered at once.
  PieceLowering *piece = nullptr;
  std::unique_ptr<DebugInfo> debugInfo;
  std::vector<llvm::Function *> functions;
  /// Whether each function's errors can be blamed on the word that called it.
  std::vector<bool> inheritsSite;
  /// For each pure function, what it or any function beneath it does to memory that its caller
  /// can see: it may read names that the top level binds, and return results through a global.
  std::vector<llvm::ModRefInfo> touchesMemory;
  llvm::GlobalVariable *state = nullptr;
  llvm::GlobalVariable *heap = nullptr;
  llvm::GlobalVariable *names = nullptr;
  llvm::GlobalVariable *constants = nullptr;
  EntryTable blockTable;
  EntryTable identTable;

private:
  llvm::GlobalVariable *words(std::string_view name, size_t count, bool isDefined);
  void declareFunctions();
  void findMemoryEffects();
  EntryTable makeTable(std::string_view name, const std::map<uint32_t, ir::FunctionId> &entries);
  void defineMain(const std::string &imageBytes);

  const ast::Program &program;
  const Options &options;
  llvm::DenseMap<const ast::Builtin *, llvm::Function *> runtimeFunctions;
  std::array<llvm::MDNode *, static_cast<size_t>(Memory::Field) + fieldMemories> aliasTags = {};
};

} // namespace stacc::codegen
