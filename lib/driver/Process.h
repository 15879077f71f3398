// What both tools do to their process.
#pragma once

#include <functional>
#include <string_view>

namespace stacc::driver {

inline constexpr int failureStatus = 1;
inline constexpr int usageStatus = 2;

/// Call it first. Running out of memory then ends the tool with an error.
void startProcess(std::string_view toolName);
/// Ends the process without freeing anything, which would only take time.
[[noreturn]] void endProcess(int status);

/// Prints `tool: error: message`, and gives `status`.
int reportError(std::string_view message, int status = failureStatus);
[[noreturn]] void failOutOfMemory();

} // namespace stacc::driver
