// Reads inputs from a terminal or a pipe, and compiles and runs each.
#pragma once

#include "lib/driver/Compilation.h"

namespace stacc::repl {

/// Runs `first`, if there is one, and then standard input. Gives the exit status.
int run(const std::optional<SourceInput> &first, std::vector<std::string> arguments,
        const driver::Settings &settings);

} // namespace stacc::repl
