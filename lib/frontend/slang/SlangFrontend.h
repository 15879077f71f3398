// Slang, a stack calculator for integers and text. docs/slang.md describes it.
#pragma once

#include "lib/frontend/Frontend.h"

#include <memory>

namespace stacc::frontend::slang {

std::span<const ast::Builtin> words();
std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options);

} // namespace stacc::frontend::slang
