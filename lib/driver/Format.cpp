#include "lib/driver/Format.h"

#include "lib/driver/Process.h"
#include "lib/format/Format.h"
#include "lib/format/SavedForm.h"
#include "runtime/io/Files.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>

namespace stacc::driver {
namespace {

/// The first byte of a source that differs from the other text, or else its last.
SourceSpan firstDifference(std::string_view text, std::string_view other) {
  const size_t same = std::ranges::mismatch(text, other).in1 - text.begin();
  return {0, static_cast<uint32_t>(std::min(same, text.size() - !text.empty())), 1};
}

/// No signal may end the process while a file is partly written.
int rewrite(const std::string &path, std::string_view bytes) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, &before);
  const int error = rt::writeWholeFile(path.c_str(), bytes);
  sigprocmask(SIG_SETMASK, &before, nullptr);
  return error;
}

void formatOne(const SourceInput &input, bool onlyReport, ast::Program &scratch,
               Diagnostics &diagnostics) {
  const std::optional<std::string> original = readSourceBytes(input, diagnostics);
  if (!original)
    return;
  const std::optional<std::string> text =
      format::formatSource(SourceInput::text(input.path, *original), scratch, diagnostics);
  const std::string saved = text ? format::saveLike(*text, *original) : *original;

  std::error_code ignored;
  if (onlyReport) {
    if (saved != *original)
      diagnostics.error(firstDifference(scratch.sources.file(0).text, *text),
                        "this is not laid out as `stacc --format` would");
  } else if (input.kind != SourceInput::Kind::File ||
             !std::filesystem::is_regular_file(input.path, ignored)) {
    // A source with an error passes through as it is, lest an editor replace its text by nothing.
    std::fwrite(saved.data(), 1, saved.size(), stdout);
  } else if (saved != *original) {
    if (const int error = rewrite(input.path, saved))
      diagnostics.fileError(input.path, fmt::format("cannot write it: {}", std::strerror(error)));
  }
}

} // namespace

int formatInputs(const std::vector<SourceInput> &inputs, bool onlyReport,
                 const Settings &settings) {
  // Exceeding a limit on the size of files is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  int status = 0;
  for (const SourceInput &input : inputs) {
    ast::Program scratch;
    Diagnostics diagnostics(scratch.sources);
    if (const std::string_view language = settings.languageOf(input).name; language == "stacc")
      formatOne(input, onlyReport, scratch, diagnostics);
    else
      diagnostics.fileError(input.path,
                            fmt::format("cannot format {}: only Stacc has a formatter", language));
    if (diagnostics.errorCount() > 0)
      status = failureStatus;
    diagnostics.print();
  }
  return status;
}

} // namespace stacc::driver
