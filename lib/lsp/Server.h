// The language server.
#pragma once

#include <string_view>

namespace stacc::lsp {

/// Answers an editor on standard input and output until it says to stop. Gives the exit status.
/// Like the checker, it needs a large call stack.
int serve(std::string_view version);

} // namespace stacc::lsp
