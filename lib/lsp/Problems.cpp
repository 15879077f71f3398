// Turns the compiler's messages into the protocol's diagnostics.
#include "lib/lsp/Features.h"
#include "lib/lsp/Imports.h"

#include <fmt/format.h>

#include <filesystem>

namespace stacc::lsp {
namespace {

constexpr int errorSeverity = 1;
constexpr int warningSeverity = 2;

std::string placeOf(const Message &message, const Location &location) {
  return fmt::format("{}:{}", std::filesystem::path(message.source->path).filename().string(),
                     location.range.start.line + 1);
}

/// Sources are numbered as they are read, so the last import of a file that is no later than this
/// one, and is read for the first time, is the one that led to it.
Range importLeadingTo(uint32_t file, std::span<const Import> imports, Analysis &analysis) {
  const Import *best = nullptr;
  for (const Import &import : imports)
    if (import.file <= file && (!best || import.file > best->file))
      best = &import;
  return best ? analysis.rangeOf(best->span) : Range();
}

} // namespace

json::Array problemsOf(Analysis &analysis, const Client &client) {
  json::Array problems;
  std::optional<std::vector<Import>> imports;
  for (const Message &message : analysis.messages()) {
    const bool isError = message.severity == rt::Severity::Error;
    const bool isElsewhere = message.span.isValid() && message.span.file != Analysis::mainFile;
    if (!isError && (isElsewhere || message.severity != rt::Severity::Warning))
      continue;

    Range range;
    std::string text = message.text;
    json::Array related;
    const auto relate = [&](const Location &location, const Message &what) {
      related.push_back(json::Object{{"location", location}, {"message", jsonText(what.text)}});
    };
    if (isElsewhere) {
      const Location location = analysis.locate(*message.source, message.span);
      if (!imports)
        imports = analysis.hasTree() ? importsOf(analysis) : std::vector<Import>();
      range = importLeadingTo(message.span.file, *imports, analysis);
      text = fmt::format("in {}: {}", placeOf(message, location), text);
      relate(location, message);
    } else if (message.span.isValid()) {
      range = analysis.locate(*message.source, message.span).range;
    }
    // Notes are part of the text too, since many editors show nothing else.
    for (const Message &note : message.notes) {
      text += "\nnote: " + note.text;
      if (note.span.isValid()) {
        const Location location = analysis.locate(*note.source, note.span);
        text += fmt::format(" ({})", placeOf(note, location));
        relate(location, note);
      }
    }

    json::Object problem{{"range", range},
                         {"severity", isError ? errorSeverity : warningSeverity},
                         {"source", "stacc"},
                         {"message", jsonText(text)}};
    if (client.relatedInformation && !related.empty())
      problem["relatedInformation"] = std::move(related);
    problems.push_back(std::move(problem));
  }
  return problems;
}

} // namespace stacc::lsp
