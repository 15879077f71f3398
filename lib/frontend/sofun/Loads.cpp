#include "lib/frontend/sofun/Loads.h"

#include "lib/support/SourceLoader.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace stacc::frontend::sofun {
namespace {

/// A file takes effect each time that it is loaded, so a few small ones could multiply without end.
constexpr size_t maxLoads = 1000;

class Loader {
public:
  Loader(SourceManager &sources, Diagnostics &diagnostics)
      : sources(sources), diagnostics(diagnostics) {}

  void add(uint32_t file) {
    open.push_back(file);
    for (Line &line : parseLines(sources, file, diagnostics)) {
      if (line.kind != Line::Kind::Load)
        lines.push_back(std::move(line));
      else if (!isOverLimit && !diagnostics.isFull())
        load(std::string(line.name.text), line.name.span);
    }
    open.pop_back();
  }

  std::vector<Line> lines;

private:
  void load(const std::string &path, SourceSpan span) {
    const auto refuse = [&](std::string_view reason) {
      diagnostics.error(span, fmt::format("cannot import {:?}: {}", path, reason));
    };
    if (isOpen(path))
      return refuse("it is being loaded already, so this is a cycle");
    isOverLimit = ++loads > maxLoads || loadedSize > maxSourceSize;
    if (isOverLimit)
      return refuse(fmt::format("a program may load {} files, of {} MiB in all", maxLoads,
                                maxSourceSize >> 20));
    if (const auto file = loadSource(SourceInput::file(path), sources, diagnostics, span)) {
      loadedSize += sources.file(*file).text.size();
      add(*file);
    }
  }

  [[nodiscard]] bool isOpen(const std::string &path) const {
    return std::ranges::any_of(open, [&](uint32_t index) {
      const SourceFile &file = sources.file(index);
      std::error_code ignored;
      return file.onDisk && std::filesystem::equivalent(file.path, path, ignored);
    });
  }

  SourceManager &sources;
  Diagnostics &diagnostics;
  std::vector<uint32_t> open;
  size_t loads = 0;
  size_t loadedSize = 0;
  bool isOverLimit = false;
};

} // namespace

std::vector<Line> parseWithLoads(SourceManager &sources, uint32_t file, Diagnostics &diagnostics) {
  Loader loader(sources, diagnostics);
  loader.add(file);
  return std::move(loader.lines);
}

} // namespace stacc::frontend::sofun
