// Words on whole files.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// The content of a file, with a byte order mark or UTF-16 left as it is.
Str readFileExactly(Str path);
/// Writes a file whole or not at all, and keeps its mode, owner and links. Gives zero or an
/// `errno`.
int writeWholeFile(const char *path, std::string_view bytes);

extern "C" {
Str stacc_read_file(Str path);
void stacc_write_file(Str content, Str path);
void stacc_append_file(Str content, Str path);
int64_t stacc_exists(Str path);
}

} // namespace stacc::rt
