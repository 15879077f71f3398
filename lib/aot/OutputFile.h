// Writes a compiler's output whole or not at all.
#pragma once

#include "lib/aot/Error.h"

#include <cstdint>
#include <string_view>

namespace stacc::aot {

enum class FileKind : uint8_t { Data, Executable };

/// `-` is standard output. A regular file is replaced in one step, through any symbolic links, and
/// stays as it was on failure; a device or a pipe is written to.
[[nodiscard]] Error writeOutput(const std::string &path, std::string_view bytes, FileKind kind);

} // namespace stacc::aot
