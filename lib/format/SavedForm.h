// Puts back what loading a source takes away.
#pragma once

#include <string>
#include <string_view>

namespace stacc::format {

std::string_view commonestLineEnd(std::string_view text);
/// The text with another line end in place of each LF.
std::string withLineEnds(std::string_view text, std::string_view lineEnd);

/// Encodes `text`, which is UTF-8 with LF line ends, as `original` was saved: in its encoding, with
/// its byte order mark and end-of-file mark, and with the line end that it uses most.
std::string saveLike(std::string_view text, std::string_view original);

} // namespace stacc::format
