#pragma once

#include "lib/format/Pieces.h"

#include <string>

namespace stacc::format {

/// Indents each line by the brackets that are open, and breaks the lines that are too long.
std::string layOut(std::vector<Piece> pieces);

} // namespace stacc::format
