#pragma once

namespace llvm {
class Function;
} // namespace llvm

namespace stacc::ir {
struct Module;
} // namespace stacc::ir

namespace stacc::codegen {

/// Turns pairs of shifts into rotations of 32 bits, in a function that has just been lowered.
void findRotations(llvm::Function &function, const ir::Module &source);

} // namespace stacc::codegen
