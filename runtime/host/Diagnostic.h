// Renders a message with its place in the source, for the compiler and for running programs alike:
//
//   hello.stacc:2:7: error: undefined word `dupp`
//       2 | 1 2 + dupp
//         |       ^~~~
#pragma once

#include "runtime/memory/Buffer.h"

#include <cstdint>
#include <string_view>

namespace stacc::rt {

enum class Severity : uint8_t { Error, Warning, Note, Remark };

struct Diagnostic {
  static constexpr size_t nowhere = SIZE_MAX;

  Severity severity = Severity::Error;
  std::string_view message;
  /// May be empty, or a tool's name, when `offset` is `nowhere`.
  std::string_view path;
  /// The whole source, with LF line ends. It need not be valid UTF-8.
  std::string_view text;
  uint32_t firstLine = 1;
  /// The bytes of `text` to underline. With no offset, only `path: error: message` is shown.
  size_t offset = nowhere;
  size_t length = 0;
};

/// Both count from 1; columns count code points.
struct Position {
  size_t line;
  size_t column;
};
Position locate(std::string_view text, size_t offset);

/// Whether `fd` is a terminal that shows colour, and NO_COLOR is not set.
bool wantsColour(int fd);

void render(const Diagnostic &diagnostic, bool colour, Buffer &out);
/// Renders to `fd`, in colour where that is wanted, after flushing the program's output.
void report(const Diagnostic &diagnostic, int fd = 2);

} // namespace stacc::rt
