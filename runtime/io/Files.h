// Words on whole files.
#pragma once

#include "runtime/io/Store.h"
#include "runtime/values/Bytes.h"

namespace stacc::rt {

/// The content of a file, with a byte order mark or UTF-16 left as it is.
Str readFileExactly(Str path);

/// Some of standard input may be in its buffer already, so such a path is not opened anew.
bool isStandardInput(Str path);

/// Stands for the `errno` of a path that the system cannot even be given.
inline constexpr int nulInPath = -1;
/// Fails with "WORD cannot VERB PATH: REASON".
void failOnFile(std::string_view verb, Str path, int error);

extern "C" {
Str stacc_read_file(Str path);
Bytes *stacc_read_bytes(Str path);
void stacc_write_file(Value content, Str path);
void stacc_append_file(Value content, Str path);
int64_t stacc_exists(Str path);
}

} // namespace stacc::rt
