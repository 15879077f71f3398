// LLVM's optimiser and code generator.
#pragma once

#include "lib/codegen/Compiler.h"

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace stacc::codegen {

/// Made once for each CPU and kept, since that takes longer than compiling a REPL input does. An
/// unoptimising one is several times as fast, but gives every value a slot in its function's frame.
llvm::TargetMachine &targetMachine(const std::string &cpu, bool optimizes);
/// For an empty module.
void configure(llvm::Module &module, const llvm::TargetMachine &machine);
/// For a module that has all its functions.
void tune(llvm::Module &module, const llvm::TargetMachine &machine);

/// Optimises each function that is not marked `optnone`.
void optimize(llvm::Module &module, llvm::TargetMachine &machine);
std::string emit(llvm::Module &module, llvm::TargetMachine &machine, Output output);

} // namespace stacc::codegen
