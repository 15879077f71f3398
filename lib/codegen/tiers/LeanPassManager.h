// LLVM's code generator without the passes that a running program should not wait for.
#pragma once

#include <llvm/IR/LegacyPassManager.h>

namespace stacc::codegen {

/// A target adds its usual passes to it, and it drops some of them.
class LeanPassManager : public llvm::legacy::PassManager {
public:
  void add(llvm::Pass *pass) override;
};

} // namespace stacc::codegen
