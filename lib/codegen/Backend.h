// LLVM's optimiser and code generator.
#pragma once

#include "lib/codegen/Compiler.h"

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace stacc::ir {
struct Module;
} // namespace stacc::ir

namespace stacc::codegen {

/// Made once for each CPU and kept, since that takes longer than compiling a REPL input does. An
/// unoptimising one is several times as fast, but gives every value a slot in its function's frame.
llvm::TargetMachine &targetMachine(const std::string &cpu, bool optimizes);
/// For an empty module.
void configure(llvm::Module &module, const llvm::TargetMachine &machine);
/// For a module that has all its functions.
void tune(llvm::Module &module, const llvm::TargetMachine &machine);

/// Sets one of the options that LLVM offers only on its command line, if it has that one.
void setOption(std::string_view name, std::string_view value);

/// Inlines small hot functions that loop, and call nothing but the runtime.
void inlineSmallLoops(llvm::Module &module, const ir::Module &source);
/// Optimises each function that is not marked `optnone`. `copiesLoops` allows a copy of a loop for
/// each outcome of a test that no round changes, which is slow to compile.
void optimize(llvm::Module &module, llvm::TargetMachine &machine, bool copiesLoops);
std::string emit(llvm::Module &module, llvm::TargetMachine &machine, Output output);

} // namespace stacc::codegen
