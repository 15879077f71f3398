// The stages that a whole program and a piece of one have in common.
#pragma once

#include "lib/codegen/Backend.h"
#include "lib/codegen/ImageBuilder.h"
#include "lib/passes/Passes.h"

#include <llvm/IR/Module.h>

namespace stacc::codegen {

/// Builds the IR and runs its passes.
std::shared_ptr<const ir::Module> specialize(const ast::Program &program, ast::BlockId main,
                                             const Options &options, const ir::Effort &effort);
/// Once the image has all its sites: gives its bytes.
std::string finishImage(ImageBuilder &image, const ast::Program &program, const Options &options);

/// An LLVM module with a context of its own. Once `finishLowering` has run, it refers to nothing of
/// the compiler's, so another thread can take it from there.
class Lowered {
public:
  Lowered(const Options &options, Urgency urgency);

  /// `hasSmallFrames` asks for the slow register allocator even if there is nothing to optimise.
  void finishLowering(const ir::Module &source, bool hasSmallFrames);
  /// Does nothing, and gives false, if no function is hot.
  bool optimize();
  std::string generate(Output output);

  llvm::LLVMContext context;
  llvm::Module module;
  /// What `optimize` has done.
  ir::Tally fired;

private:
  std::string cpu;
  Urgency urgency;
  bool verifies;
  bool copiesLoops;
  bool hasHotCode = false;
  bool hasSmallFrames = false;
};

} // namespace stacc::codegen
