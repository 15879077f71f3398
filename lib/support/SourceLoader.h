// Reads source as people save it, and hands on clean UTF-8 with LF line ends.
#pragma once

#include "lib/support/Diagnostics.h"
#include "lib/support/SourceManager.h"

#include <optional>
#include <string>

namespace stacc {

/// The most bytes in one source.
inline constexpr size_t maxSourceSize = size_t{16} << 20;

/// Where a source comes from.
struct SourceInput {
  enum class Kind : uint8_t { File, StandardInput, Text };

  static SourceInput file(std::string path) { return {Kind::File, std::move(path), {}, 1}; }
  static SourceInput standardInput() { return {Kind::StandardInput, "<stdin>", {}, 1}; }
  /// `name` is what messages call it, such as `<repl>`.
  static SourceInput text(std::string name, std::string code, uint32_t firstLine = 1) {
    return {Kind::Text, std::move(name), std::move(code), firstLine};
  }

  Kind kind;
  std::string path;
  std::string code;
  uint32_t firstLine;
  /// As in SourceFile.
  std::string command = {};
};

/// Adds the source and gives its index, or reports why not. `importedAt` is the place in another
/// source that asks for this one, if there is such a place.
std::optional<uint32_t> loadSource(const SourceInput &input, SourceManager &sources,
                                   Diagnostics &diagnostics, SourceSpan importedAt = {});

/// The bytes of a source as they were saved, or a report of why they cannot be read.
std::optional<std::string> readSourceBytes(const SourceInput &input, Diagnostics &diagnostics);

/// Whether there is a file at the path, or unsaved text that stands in for one.
bool sourceExists(const std::string &path, const SourceManager &sources);

} // namespace stacc
