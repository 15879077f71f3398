// The front end of Stacklang, a small PostScript with dynamic scope.
#pragma once

#include "lib/frontend/Frontend.h"
#include "lib/frontend/stacklang/Words.h"

#include <memory>

namespace stacc::frontend::stacklang {

std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options);

} // namespace stacc::frontend::stacklang
