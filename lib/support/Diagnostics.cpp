#include "lib/support/Diagnostics.h"

#include "lib/support/Text.h"

#include <fmt/format.h>

#include <cstdio>
#include <unistd.h>

namespace stacc {
namespace {

std::string toText(const rt::Diagnostic &diagnostic) {
  rt::Buffer text;
  rt::render(diagnostic, rt::wantsColour(STDERR_FILENO), text);
  return std::string(text.view());
}

rt::Diagnostic placeless(rt::Severity severity, std::string_view message) {
  rt::Diagnostic diagnostic;
  diagnostic.severity = severity;
  diagnostic.message = message;
  return diagnostic;
}

} // namespace

void Diagnostics::error(SourceSpan span, std::string_view message, const std::vector<Note> &notes) {
  if (++errors <= limit)
    add(rt::Severity::Error, span, message, notes);
}

void Diagnostics::warning(SourceSpan span, std::string_view message,
                          const std::vector<Note> &notes) {
  if (++warnings <= limit)
    add(rt::Severity::Warning, span, message, notes);
}

void Diagnostics::fileError(std::string_view path, std::string_view message) {
  rt::Diagnostic diagnostic = placeless(rt::Severity::Error, message);
  diagnostic.path = path;
  if (++errors <= limit)
    entries.emplace(SourceSpan(), toText(diagnostic));
}

void Diagnostics::add(rt::Severity severity, SourceSpan span, std::string_view message,
                      const std::vector<Note> &notes) {
  std::string text = render(severity, span, message);
  for (const Note &note : notes)
    text += render(rt::Severity::Note, note.span, note.message);
  entries.emplace(span, std::move(text));
}

std::string Diagnostics::render(rt::Severity severity, SourceSpan span,
                                std::string_view message) const {
  rt::Diagnostic diagnostic = placeless(severity, message);
  std::string scratch;
  if (span.isValid()) {
    const SourceFile &file = sources.file(span.file);
    diagnostic.path = file.path;
    diagnostic.text = file.shownText(scratch);
    diagnostic.firstLine = file.firstLine;
    diagnostic.offset = span.offset;
    diagnostic.length = span.length;
  }
  return toText(diagnostic);
}

std::string Diagnostics::take() {
  std::string text;
  for (const auto &[span, message] : entries)
    text += message;
  for (const auto &[count, kind] : {std::pair(errors, "errors"), std::pair(warnings, "warnings")})
    if (count > limit)
      text += render(rt::Severity::Note, {}, fmt::format("only {} {} are shown", limit, kind));
  entries.clear();
  errors = warnings = 0;
  return text;
}

void Diagnostics::print() {
  const std::string text = take();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

std::string quote(std::string_view text) {
  constexpr size_t maxCharacters = 48;
  std::string quoted = "`";
  for (size_t count = 0; !text.empty(); ++count) {
    const Character next = firstCharacter(text);
    if (count == maxCharacters || next.code == '\n')
      return quoted + "...`";
    if (isInvisible(next.code))
      quoted += fmt::format("<U+{:04X}>", static_cast<uint32_t>(next.code));
    else
      quoted += text.substr(0, next.size);
    text.remove_prefix(next.size);
  }
  return quoted + '`';
}

} // namespace stacc
