// Tells users where repeated code is slower than it could be, and why.
#pragma once

#include "lib/ir/Ir.h"

#include <functional>

namespace stacc::ir {

/// For a module that has been through all passes.
void forEachRemark(const Module &module, const ast::Program &program,
                   const std::function<void(SourceSpan, std::string_view)> &remark);

} // namespace stacc::ir
