#pragma once

#include "lib/format/Pieces.h"

namespace stacc::format {

/// Sets the gap before each piece that does not start a line. A gap of zero must stay as it is.
void chooseGaps(std::vector<Piece> &pieces);

} // namespace stacc::format
