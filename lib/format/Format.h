// Lays Stacc source out in one style. Only white space changes.
#pragma once

#include "lib/ast/Program.h"
#include "lib/support/SourceLoader.h"

#include <optional>
#include <string>

namespace stacc::format {

/// The source in the style, as UTF-8 with LF line ends. Formatting that gives it back unchanged.
/// Gives nothing if the source cannot be read or has a syntax error, which is then reported.
/// `diagnostics` is about the sources of `scratch`.
std::optional<std::string> formatSource(const SourceInput &input, ast::Program &scratch,
                                        Diagnostics &diagnostics);

} // namespace stacc::format
