// Makes an executable of an object file and the static runtime, with the system's C compiler.
#pragma once

#include "lib/aot/Error.h"

#include <string_view>

namespace stacc::aot {

/// Where the runtime library is, going by where the running tool is.
std::string runtimeLibraryPath();
/// Found in the same way: the Python file that makes gdb print values as Stacc does.
std::string gdbScriptPath();

enum class Linkage : unsigned char { Dynamic, Static };

/// Puts the executable's bytes in `executable`. The linker, `$CC` or `cc`, sees only files in a
/// private folder, so no name that the user chose reaches its command line.
[[nodiscard]] Error link(std::string_view object, Linkage linkage, std::string &executable);

} // namespace stacc::aot
