// The text of every source in a program, and positions in it.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace stacc {

/// A run of bytes in one source. The default span is nowhere: code made by the compiler.
struct SourceSpan {
  static constexpr uint32_t noFile = UINT32_MAX;

  uint32_t file = noFile;
  uint32_t offset = 0;
  uint32_t length = 0;

  [[nodiscard]] bool isValid() const { return file != noFile; }
  auto operator<=>(const SourceSpan &) const = default;
};

struct SourceFile {
  /// As messages show it.
  std::string path;
  /// UTF-8 with LF line ends.
  std::string text;
  /// The number of the first line; REPL inputs continue one another.
  uint32_t firstLine = 1;
  /// Whether `path` names a file that was read, and not text from elsewhere.
  bool onDisk = false;
  /// A REPL command, for which as many spaces stand at the start of `text`.
  std::string command = {};

  /// As messages show it. `scratch` may hold the result.
  [[nodiscard]] std::string_view shownText(std::string &scratch) const {
    if (command.empty())
      return text;
    scratch = command + text.substr(command.size());
    return scratch;
  }
};

class SourceManager {
public:
  uint32_t add(SourceFile file) {
    files.push_back(std::make_shared<const SourceFile>(std::move(file)));
    return static_cast<uint32_t>(files.size() - 1);
  }
  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(files.size()); }
  /// Keeps only the first `count` sources.
  void truncate(uint32_t count) { files.resize(count); }
  [[nodiscard]] const SourceFile &file(uint32_t index) const { return *files[index]; }
  /// For a holder that may outlast a `truncate`.
  [[nodiscard]] std::shared_ptr<const SourceFile> share(uint32_t index) const {
    return files[index];
  }
  [[nodiscard]] std::string_view text(SourceSpan span) const {
    return std::string_view(file(span.file).text).substr(span.offset, span.length);
  }

  /// If set, gives the text that an editor holds for a path, or null. That text stands in for the
  /// file, which need not exist.
  std::function<const std::string *(const std::string &path)> unsavedText;

private:
  std::deque<std::shared_ptr<const SourceFile>> files;
};

} // namespace stacc
