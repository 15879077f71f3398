// The front end of Zorth, a small Forth.
#pragma once

#include "lib/frontend/Frontend.h"
#include "lib/frontend/zorth/Words.h"

#include <memory>

namespace stacc::frontend::zorth {

std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options);

} // namespace stacc::frontend::zorth
