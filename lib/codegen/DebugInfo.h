// DWARF: lines, and the names of words, inlined ones among them.
#pragma once

#include "lib/codegen/DebugLocals.h"
#include "lib/ir/Ir.h"

#include <llvm/IR/DIBuilder.h>

namespace stacc::codegen {

class DebugInfo {
public:
  DebugInfo(const ast::Program &program, const ir::Module &source, llvm::Module &target,
            bool isOptimized);

  /// Makes `function` the one that sites are located in, and gives the place of its start.
  llvm::DILocation *begin(const ir::Function &function, llvm::Function &target);
  llvm::DILocation *locate(ir::SiteId id);
  /// Call it in the order of the code. The stores that show locals, and all before a function's
  /// first stop, are on no line, so that a breakpoint comes after them.
  llvm::DILocation *locate(const ir::Instruction &instruction);
  DebugLocals &locals() { return shownLocals; }
  /// Asks gdb to load that Python file with the executable.
  static void referToScript(llvm::Module &target, const std::string &path);
  void finish() { builder.finalize(); }

private:
  struct Source {
    llvm::DIFile *file = nullptr;
    std::vector<uint32_t> lineStarts;
  };
  struct Position {
    llvm::DIFile *file;
    unsigned line, column;
  };

  Position positionOf(SourceSpan span);
  llvm::DISubprogram *describe(std::string_view name, Position start);

  const ast::Program &program;
  const ir::Module &source;
  llvm::DIBuilder builder;
  llvm::DICompileUnit *unit = nullptr;
  std::map<uint32_t, Source> sources;
  /// One for each call, since the types of a word's locals differ from call to call.
  std::map<std::pair<llvm::DILocation *, llvm::DIFile *>, llvm::DISubprogram *> inlinedWords;
  DebugLocals shownLocals{program, *this, builder};

  llvm::DISubprogram *current = nullptr;
  ir::SiteId callerSite = ir::noSite;
  std::unordered_map<ir::SiteId, llvm::DILocation *> locations;
  /// The inlined calls that have had code on a line so far.
  std::set<const llvm::DILocation *> enteredCalls;
  bool isBeforeFirstStop = false;
};

} // namespace stacc::codegen
