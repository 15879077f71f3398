// The front end of Stacc itself.
#pragma once

#include "lib/frontend/Frontend.h"

#include <memory>

namespace stacc::frontend::stacc_syntax {

std::unique_ptr<Frontend> makeFrontend(ast::Program &program, const Options &options);

} // namespace stacc::frontend::stacc_syntax
