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

/// These write all of the text, even to a pipe that does not block, which `stdio` would not. Output
/// that cannot be written is an error when the process ends.
void printOutput(std::string_view text);
void printError(std::string_view text);

/// Prints `tool: error: message`, and gives `status`.
int reportError(std::string_view message, int status = failureStatus);
[[noreturn]] void failOutOfMemory();

} // namespace stacc::driver
