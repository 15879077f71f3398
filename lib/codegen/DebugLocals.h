// DWARF for locals. Each has a slot in its function's frame, which only a debugger reads.
#pragma once

#include "lib/ir/Ir.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/IRBuilder.h>

namespace stacc::codegen {

class DebugInfo;

/// A local that only ever holds integers, or floats, is one to the debugger too. Any other is a
/// `struct stacc_value`, which runtime/values/printers.py prints.
class DebugLocals {
public:
  DebugLocals(const ast::Program &program, DebugInfo &places, llvm::DIBuilder &builder)
      : program(program), places(places), builder(builder) {}

  /// Makes the slots of all the locals that the function shows.
  void declare(const ir::Function &function, llvm::IRBuilder<> &b);
  /// Lowers a ShowLocal. Where it has no operand, `tag` and `bits` are null.
  void show(const ir::Instruction &instruction, llvm::Value *tag, llvm::Value *bits,
            llvm::IRBuilder<> &b);

private:
  /// The call that was inlined, if any, and the spelling.
  using Key = std::pair<const llvm::DILocation *, std::string_view>;
  struct Slot {
    llvm::DILocation *place = nullptr;
    ir::Kinds kinds = 0;
    llvm::Value *address = nullptr;

    [[nodiscard]] bool isBareNumber() const {
      return kinds == ir::kind::integer || kinds == ir::kind::floating;
    }
  };

  Key keyOf(const ir::Instruction &instruction);
  llvm::DIType *typeOf(ir::Kinds kinds);
  llvm::DIType *makeValueType();

  const ast::Program &program;
  DebugInfo &places;
  llvm::DIBuilder &builder;
  llvm::DIType *valueType = nullptr;
  std::map<Key, Slot> slots;
};

} // namespace stacc::codegen
