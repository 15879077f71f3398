#pragma once

#include "lib/builder/words/Builder.h"

namespace stacc::ir {

class FunctionBuilder;

/// The value of each local in scope.
using Locals = std::map<ast::LocalId, ValueId>;

/// One job of a FunctionBuilder, through which it reaches the State and the other parts.
class Part {
public:
  explicit Part(FunctionBuilder &b) : b(b) {}
  Part(const Part &) = delete;

protected:
  FunctionBuilder &b;
};

} // namespace stacc::ir
