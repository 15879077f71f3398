// DWARF: lines, and the names of words, inlined ones among them.
#pragma once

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
  std::map<std::pair<std::string_view, llvm::DIFile *>, llvm::DISubprogram *> inlinedWords;

  llvm::DISubprogram *current = nullptr;
  ir::SiteId callerSite = ir::noSite;
  std::unordered_map<ir::SiteId, llvm::DILocation *> locations;
};

} // namespace stacc::codegen
