// LLVM's optimiser and code generator.
#pragma once

#include "lib/codegen/Compiler.h"

namespace llvm {
class Function;
class Module;
class TargetMachine;
} // namespace llvm

namespace stacc::ir {
struct Module;
} // namespace stacc::ir

namespace stacc::codegen {

/// The loan of a target machine, which only one thread may use at a time. They are kept, since
/// making one takes longer than compiling a REPL input does. An unoptimising one is several times
/// as fast, but gives every value a slot in its function's frame.
class Machine {
public:
  Machine(const std::string &cpu, bool optimizes);
  Machine(const Machine &) = delete;
  Machine &operator=(const Machine &) = delete;
  ~Machine();

  llvm::TargetMachine &operator*() const { return *machine; }

private:
  std::pair<std::string, bool> kind;
  llvm::TargetMachine *machine = nullptr;
};

/// Whether code is made ahead of the run, or while a program makes do with slower code. There the
/// passes that cost more time than they save are left out.
enum class Urgency : uint8_t { Ahead, WhileRunning };

/// For an empty module.
void configure(llvm::Module &module, const llvm::TargetMachine &machine);
/// For a module that has all its functions.
void tune(llvm::Module &module, const llvm::TargetMachine &machine, Urgency urgency);

/// For a function that is marked `optnone`.
void shrinkColdCode(llvm::Function &function);
/// For such a function, if it is to go through the slow register allocator, which walks the whole
/// of a value's life for each copy of it that it removes.
void shortenLives(llvm::Function &function);
/// Inlines small hot functions that loop, and call nothing but the runtime.
void inlineSmallLoops(llvm::Module &module, const ir::Module &source);
/// Optimises each function that is not marked `optnone`. `copiesLoops` allows a copy of a loop for
/// each outcome of a test that no round changes, which is slow to compile. Gives how many loops
/// lost their checks.
size_t optimize(llvm::Module &module, llvm::TargetMachine &machine, bool copiesLoops,
                Urgency urgency);
std::string emit(llvm::Module &module, llvm::TargetMachine &machine, Output output,
                 Urgency urgency);

} // namespace stacc::codegen
