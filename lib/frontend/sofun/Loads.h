// Resolves `:l FILE`.
#pragma once

#include "lib/frontend/sofun/Parser.h"

namespace stacc::frontend::sofun {

/// The lines of a source, with those of each file that it loads in place of the command.
std::vector<Line> parseWithLoads(SourceManager &sources, uint32_t file, Diagnostics &diagnostics);

} // namespace stacc::frontend::sofun
